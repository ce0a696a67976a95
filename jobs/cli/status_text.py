"""Prints the status, for a person and as JSON."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from jobs.cli.output import say
from jobs.cli.remarks import in_words
from jobs.operations.status import Status


def print_status(status: Status, zone: ZoneInfo) -> None:
    def shown(moment: datetime) -> str:
        return f"{moment.astimezone(zone):%Y-%m-%d %H:%M}"

    run = status.last_run
    say(f"{'OK' if status.is_healthy else 'NOT OK'}: {in_words(status.verdict)}")
    say(f"Last run: {f'{shown(run.started_at)}, for {run.plan_date}: {run.status}' if run else 'none yet'}")
    say(f"Next run: {shown(status.next_run)} {zone.key}, if `crewroute run` is running")
    say(f"Database: {status.database}")
    if status.attention:
        say("\n- ".join(["\nNeeds attention:", *map(in_words, status.attention)]))


def status_as_json(status: Status, zone: ZoneInfo) -> dict[str, Any]:
    run = status.last_run
    return {
        "ok": status.is_healthy,
        "date": status.day,
        "message": in_words(status.verdict),
        "last_run": run and run.model_dump(exclude={"id", "plan_id"}),
        "next_run": status.next_run.astimezone(zone),
        "attention": [in_words(each) for each in status.attention],
        "database": status.database,
    }
