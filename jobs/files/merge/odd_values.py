"""Warns of values that are allowed, but seldom meant."""

from datetime import date, time

from jobs.files.findings import Findings
from jobs.files.merge.rows import Merged, Row
from jobs.files.records.batch import Values
from models.tables import INPUT_TABLES
from models.tables.columns import Kind

_MOST_HOURS = 12
_FEWEST_MINUTES = 3
# What systems write for "no date". The last is the second, west of Greenwich.
_NO_DATES = (date(1900, 1, 1), date(1970, 1, 1), date(1969, 12, 31))
_THOUSANDFOLD = 500  # the price may have changed a little too


def flag_slips(merged: Merged, findings: Findings) -> None:
    """The rows must have no faults."""
    for table in INPUT_TABLES:
        dates = [name for name, spec in table.specs.items() if spec.kind is Kind.DATE]
        numbers = [
            name for name, spec in table.specs.items() if spec.kind in (Kind.NUMBER, Kind.MONEY, Kind.MINUTES)
        ]
        for row in merged[table.name].values():
            if row.values.get("status", "open") == "open":
                _flag_placeholders(row, dates, findings)
            if row.stored and row.values != row.stored:
                _flag_changes(row, row.stored, numbers, findings)
    for row in (*merged["teams"].values(), *merged["shifts"].values()):
        if 0 < (minutes := row.values["regular_minutes"] or 0) <= _MOST_HOURS:
            message = f"the day is {minutes:g} minutes long. For hours, write {minutes:g} h."
            findings.warn(row.place("regular_minutes"), message)
    for row in merged["interventions"].values():
        earliest = row.values["earliest_date"]
        for name in ("due_date", "appointment_date") if earliest and row.values["status"] == "open" else ():
            if row.values[name] and row.values[name] < earliest:
                findings.warn(row.place(name), "it is before earliest_date, so it cannot be met.")


def _flag_placeholders(row: Row, dates: list[str], findings: Findings) -> None:
    values = row.values
    for name in dates:
        if values[name] in _NO_DATES:
            message = f'{values[name]} often stands for "no date", but counts as that day.'
            findings.warn(row.place(name), f"{message} If there is none, leave it empty.")
    if values.get("window_end") == time():
        message = "the window ends at 00:00, so the work can only start at midnight."
        findings.warn(row.place("window_end"), f"{message} For no window, leave both ends empty.")
    minutes = values.get("minutes") if row.batch.table.name != "travel" else None
    if minutes and (minutes < _FEWEST_MINUTES or (minutes < _MOST_HOURS and minutes % 1)):
        advice = f"For hours, write {minutes:g} h, or give units in a mapping."
        advice += " If it is one time less another, format it as a time." if minutes < 1 else ""
        findings.warn(row.place("minutes"), f"the work takes {minutes:g} minutes. {advice}")


def _flag_changes(row: Row, stored: Values, numbers: list[str], findings: Findings) -> None:
    for name in numbers:
        old, new = stored[name], row.values[name]
        if old and new and max(old / new, new / old) >= _THOUSANDFOLD:
            message = f"it changes about a thousandfold, from {old:g} to {new:g}. Check the decimal mark."
            findings.warn(row.place(name), message)
    is_rebooked = stored.get("appointment_date") not in (None, row.values.get("appointment_date"))
    if is_rebooked and stored["window_start"] and "window_start" not in row.batch.records[row.number]:
        message = "it changes, and the stored window stays. To clear that, give its two columns empty."
        findings.warn(row.place("appointment_date"), message)
