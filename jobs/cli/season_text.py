"""Prints a simulation, for a person and as JSON."""

from collections.abc import Sequence
from typing import Any

from jobs.cli.output import print_table, say
from jobs.cli.plan_json import routes_as_json
from jobs.runtime.text import counted
from models.values.season import Season

_ROWS = {
    "spent": ("Spent, {currency}", 2),
    "km": ("km", 0),
    "overtime_minutes": ("Overtime, minutes", 0),
    "done": ("Done", 0),
    "late": ("Late", 0),
    "left": ("Left", 0),
}


def print_seasons(seasons: Sequence[Season]) -> None:
    for title, season in zip(("First", "Second"), seasons, strict=False):
        first, last = season.days[0].plan.plan_date, season.days[-1].plan.plan_date
        say(
            f"{f'{title}: ' if len(seasons) > 1 else ''}{season.name}, "
            f"looking {counted(season.look_ahead_days, 'day')} ahead: "
            f"{counted(len(season.days), 'working day')}, {first} to {last}"
        )
    rows = []
    for key, (label, places) in _ROWS.items():
        figures = [round(season.summary[key], places) for season in seasons]
        row = [
            label.format(currency=seasons[0].days[0].plan.currency),
            *(f"{each:,.{places}f}" for each in figures),
        ]
        if len(figures) > 1:
            change = figures[1] - figures[0]
            row += [f"{change:+,.{places}f}", f"{change / figures[0]:+.0%}" if figures[0] else ""]
        rows.append(row)
    say()
    print_table(["", "First", "Second", "Change", ""] if len(seasons) > 1 else ["", "In all"], rows)
    say(
        "\nSpent is travel, overtime and call-outs. Regular wages, also those of another team, are not in it."
    )
    done = [season.done for season in seasons]
    if len(set(done)) > 1 and all(done):
        each = " and ".join(f"{season.summary['spent'] / season.done:,.2f}" for season in seasons)
        say(f"The two did not do the same work. For each intervention done, they spent {each}.")


def seasons_as_json(seasons: Sequence[Season]) -> dict[str, Any]:
    first, *others = (
        {
            "days": [{"date": day.plan.plan_date, "routes": routes_as_json(day)} for day in season.days],
            "summary": season.summary,
        }
        for season in seasons
    )
    return {**first, "against": others[0]} if others else first
