"""Keeps an old file from undoing what has happened since it was saved."""

from collections.abc import Iterable, Set
from datetime import date

from jobs.files.findings import MAX_NAMED, Findings
from jobs.files.merge.rows import Row
from models.text.spelling import quoted


def reopen_returned(interventions: Iterable[Row], left: Set[str], findings: Findings) -> list[Row]:
    """Work that was closed for leaving its file is open again when it comes back. Returns the other rows."""
    others = []
    for row in interventions:
        record = row.batch.records[row.number]
        if row.values["code"] in left and row.batch.is_mapped and record.get("status", "open") == "open":
            row.values["status"] = "open"
            findings.warn(
                row.place(), f"{quoted(row.values['code'])} is back in the file, so it is open again."
            )
        else:
            others.append(row)
    return others


def keep_finished(interventions: Iterable[Row], findings: Findings) -> None:
    reopened = [
        (row, row.stored["status"])
        for row in interventions
        if row.stored and row.stored["status"] != "open" and row.values["status"] == "open"
    ]
    for row, status in reopened:
        row.values["status"] = status
        subject = quoted(row.values["code"]) if len(reopened) <= MAX_NAMED else "the work"
        findings.warn(row.place(), f"{subject} stays {status}. To open it again, import with --reopen.")


def keep_next_due(recurrences: Iterable[Row], occurrences: Set[tuple[str, date]], findings: Findings) -> None:
    for row in recurrences:
        code, next_due = row.values["code"], row.values["next_due"]
        is_dealt_with = (code, next_due) in occurrences or (
            row.stored and next_due == row.stored["first_due"]
        )
        if row.stored and next_due != row.stored["next_due"] and is_dealt_with:
            row.values.update(next_due=row.stored["next_due"], first_due=row.stored["first_due"])
            findings.warn(
                row.place("next_due"),
                f"{quoted(code)} has had its occurrence of {next_due}, "
                f"so it stays due on {row.stored['next_due']}.",
            )
