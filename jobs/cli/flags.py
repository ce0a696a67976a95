"""Declares the flags that several commands share."""

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jobs.runtime.clock import today
from jobs.runtime.errors import InputError

if TYPE_CHECKING:
    from jobs.settings import Settings

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_YEARS = range(1970, 2200)


_DATE = typer.Option("--date", metavar="DATE", help="Such as 2027-01-12, today, tomorrow or yesterday.")
Date = Annotated[str, _DATE]
OptionalDate = Annotated[str | None, _DATE]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write the day's folder of sheets here.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Matrix = Annotated[bool, typer.Option("--matrix", help="Show the plan as the paper's Q x L matrix.")]


def day_of(text: str, settings: "Settings", flag: str = "--date") -> date:
    word = text.strip().lower()
    if word in _DAYS_FROM_TODAY:
        return today(settings.zone) + timedelta(_DAYS_FROM_TODAY[word])
    try:
        day = date.fromisoformat(word)
    except ValueError:
        raise InputError(
            f'{flag} "{text}" is not a date. Write it as 2027-01-12: year, month, day.'
        ) from None
    if day.year not in _YEARS:
        raise InputError(f'{flag} "{text}" is out of range. Use a year from {_YEARS[0]} to {_YEARS[-1]}.')
    return day


def optional_day(text: str | None, settings: "Settings", flag: str = "--date") -> date | None:
    return None if text is None else day_of(text, settings, flag)
