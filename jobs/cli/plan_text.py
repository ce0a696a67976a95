"""Prints a plan in a few lines, for a person at the keyboard."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from jobs.cli.output import print_table, say
from jobs.cli.plan_json import COST_PARTS, cost_change, position_matrix, wall_clock
from jobs.runtime.text import counted, first_few
from models.tables import Postponement
from models.values.attention import is_pressing, most_pressing_first, waits_by_choice
from models.values.day_plan import DayPlan
from templates import ALL_TEAMS, CHANGED_TEAMS, REPORT, calls_in_english

_MOST_CODES = 3


def print_plan(day: DayPlan, with_matrix: bool = False) -> None:
    plan = day.plan
    say(
        f"{plan.plan_date:%A} {plan.plan_date}: "
        f"{len(day.assignments):,} planned, {len(day.postponements):,} postponed\n"
    )
    if with_matrix:
        matrix = position_matrix(day)
        rows = [[team, *row] for team, row in zip(matrix["teams"], matrix["rows"], strict=True)]
        print_table(["Team", *matrix["interventions"]], rows)
    elif day.routes:
        _print_routes(day)
    postponed = [
        left for left in most_pressing_first(day.postponements) if not (day.outlook and waits_by_choice(left))
    ]
    _print_list("Postponed", first_few(list(_postponement_lines(postponed))))
    if by_choice := len(day.postponements) - len(postponed):
        say(f"\nWaiting by choice, for a cheaper day: {counted(by_choice, 'intervention')}.")
    if day.outlook:
        say()
        print_outlook(day)
    _print_calls(day)
    parts = ", ".join(
        f"{part} {getattr(plan, f'{part}_cost'):,.2f}" for part in ("travel", "overtime", "callout")
    )
    total = (
        f" With the price of waiting, the total is {plan.total_cost:,.2f}." if plan.postponement_cost else ""
    )
    proof = " It is proven optimal." if plan.proven_optimal else ""
    say(f"\nCost: {plan.spent:,.2f} {plan.currency} ({parts}).{total}{proof}")


def print_outlook(day: DayPlan) -> None:
    rows = [
        [f"{row.day:%a} {row.day}", row.stops, f"{row.km:,.0f}", f"{row.hours_free:,.1f}"]
        for row in day.outlook
    ]
    print_table(["Expected", "Stops", "km", "Hours free"], rows)
    _print_list("At risk", first_few([notice.detail for notice in day.at_risk]))


def print_move(code: str, before: DayPlan, after: DayPlan) -> None:
    plan, change, place = after.plan, cost_change(before, after), "on no sheet"
    if stop := next((stop for stop in after.assignments if stop.intervention == code), None):
        place = f"stop {stop.position} of team {stop.team}, at {wall_clock(plan, stop.starts_at)}"
    parts = ", ".join(f"{part} {change[part]:+,.2f}" for part in COST_PARTS[:-1] if change[part])
    say(f"{plan.plan_date:%A} {plan.plan_date}: {code} {'is' if plan.id else 'would be'} {place}.")
    say(
        f"Cost: {change['total']:+,.2f} {plan.currency}{parts and f' ({parts})'}, "
        f"for a total of {plan.total_cost:,.2f} {plan.currency}."
    )
    _print_calls(after)
    say(f"\nRevision {plan.revision} is stored." if plan.id else "\nThis was a dry run: nothing was stored.")
    sys.stdout.flush()


def print_new_sheets(folder: Path) -> None:
    if (folder / CHANGED_TEAMS).exists():
        say(f"The new sheets are in {folder / CHANGED_TEAMS}")


def pressing_mark(priority: str, is_due: bool) -> str:
    return " URGENT" if priority == "urgent" else " DUE" if is_due else ""


def print_demo_guide(folder: Path, input_folder: Path) -> None:
    say("\nThe company and its people are made up. Open these:")
    say(f"  {folder / ALL_TEAMS}  a route sheet for each team")
    say(f"  {folder / REPORT}    the manager's report")
    say(f"  {input_folder}  the files that it was planned from")
    say("To start with your own company, run `crewroute init FOLDER`.")


def _postponement_lines(rows: list[Postponement]) -> Iterator[str]:
    """Yields a line for each postponement. Routine work that waits in the same words shares one."""
    alike = defaultdict(list)
    for row in rows:
        alike[is_pressing(row) and row.intervention, f"({row.reason}): {row.detail}"].append(
            row.intervention + pressing_mark(row.priority, row.is_due)
        )
    for (_, why), codes in alike.items():
        rest = f" and {len(codes) - _MOST_CODES:,} more" if codes[_MOST_CODES:] else ""
        yield f"{', '.join(codes[:_MOST_CODES])}{rest} {why}"


def _print_routes(day: DayPlan) -> None:
    plan, stops = day.plan, day.stops_by_team()
    rows = [
        [
            route.team,
            len(stops[route.team]),
            f"{route.km:,.1f}",
            *(
                wall_clock(plan, each) if stops[route.team] else "-"
                for each in (route.leaves_at, route.returns_at)
            ),
            f"{max(round(route.overtime_minutes), 1)} min" if route.overtime_minutes else "-",
        ]
        for route in day.routes
    ]
    print_table(["Team", "Stops", "km", "Leaves", "Returns", "Overtime"], rows)


def _print_calls(day: DayPlan) -> None:
    for heading, lines in calls_in_english(day).items():
        _print_list(heading, lines)
    if day.is_an_update and not day.changes:
        say("\nNo sheet has changed.")


def _print_list(heading: str, lines: list[str]) -> None:
    if lines:
        say("\n  ".join([f"\n{heading}:", *lines]))
