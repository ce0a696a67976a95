"""Hands the day's PDF to the print command, once for each revision."""

import subprocess
from pathlib import Path

from jobs.office import Office
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.runtime.errors import JobError
from jobs.settings import Settings
from models.queries.plans import update_plan
from models.tables import Plan
from models.values.day_plan import DayPlan
from templates import ALL_TEAMS, CHANGED_TEAMS

_PATIENCE_SECONDS = 120


def awaits_printing(plan: Plan, settings: Settings) -> bool:
    return bool(settings.print_command) and plan.printed_at is None


def print_once(office: Office, stored: DayPlan, folder: Path, earlier: Plan | None) -> None:
    engine, settings, plan = office.engine, office.settings, stored.plan
    if not awaits_printing(plan, settings):
        return
    are_the_others_printed = stored.is_an_update and earlier and earlier.printed_at
    pdf = folder / (CHANGED_TEAMS if settings.print_changed_only and are_the_others_printed else ALL_TEAMS)
    if pdf.name == CHANGED_TEAMS and all(route.same_since for route in stored.routes):
        update_plan(engine, plan, printed_at=now())
        return
    if trouble := _run([*settings.print_command, str(pdf)]):
        # Its arguments may hold a password.
        raise JobError(
            f'The print command "{settings.print_command[0]}" {trouble}. The plan is stored: '
            f"print {pdf} by hand, and check the printer and the setting print_command."
        )
    update_plan(engine, plan, printed_at=now())
    log.info("sheets_printed", f"Sent {pdf} to the printer.", date=plan.plan_date, revision=plan.revision)


def _run(command: list[str]) -> str | None:
    try:
        ended = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE_SECONDS
        )
    except OSError as error:
        return f"cannot be run: {error.strerror}"
    except subprocess.TimeoutExpired:
        return f"did not end in {_PATIENCE_SECONDS} s"
    said = " ".join(ended.stderr.decode(errors="replace").split())[-300:].rstrip(".")
    return f"ended with status {ended.returncode}{said and ': '}{said}" if ended.returncode else None
