"""The flags that several commands share."""

from datetime import date, timedelta
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jobs.runtime.errors import InputError

if TYPE_CHECKING:
    from jobs.settings import Settings

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_YEARS = range(1970, 2200)


class Method(StrEnum):
    ANNEAL = "anneal"
    PAPER = "paper"
    EXACT = "exact"


_DATE = typer.Option("--date", metavar="DATE", help="Such as 2027-01-12, today, tomorrow or yesterday.")
Date = Annotated[str, _DATE]
OptionalDate = Annotated[str | None, _DATE]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the day's folder of sheets here.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]

Seconds = Annotated[
    float | None, typer.Option(metavar="S", help="The search's time. By default it grows with the day.")
]
Moves = Annotated[
    int | None, typer.Option(metavar="N", help="Instead of --seconds: the same plan each time.")
]
Seed = Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="Of the random choices.")]
Threads = Annotated[int | None, typer.Option(metavar="N", min=1, max=256, help="By default all cores.")]
MethodFlag = Annotated[Method, typer.Option(help="The default search, the paper's, or a proven optimum.")]

Alpha = Annotated[float | None, typer.Option(metavar="A", help="--method paper: its rate of cooling.")]
MovesPerLevel = Annotated[int | None, typer.Option(metavar="N", help="--method paper: n_t.")]
LowTemperatureRatio = Annotated[float | None, typer.Option(metavar="R", help="--method paper: T_low / T_0.")]
UnchangedLevels = Annotated[int | None, typer.Option(metavar="N", help="--method paper: |vectE|.")]
Matrix = Annotated[bool, typer.Option("--matrix", help="Show the plan as the paper's Q x L matrix.")]


def day_of(text: str, settings: "Settings") -> date:
    from jobs.runtime.clock import today

    word = text.strip().lower()
    if word in _DAYS_FROM_TODAY:
        return today(settings.zone) + timedelta(_DAYS_FROM_TODAY[word])
    try:
        day = date.fromisoformat(word)
    except ValueError:
        raise InputError(
            f'--date "{text}" is not a date. Write it as 2027-01-12: year, month, day.'
        ) from None
    if day.year not in _YEARS:
        raise InputError(f'--date "{text}" is out of range. Use a year from {_YEARS[0]} to {_YEARS[-1]}.')
    return day
