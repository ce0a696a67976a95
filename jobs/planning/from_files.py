"""A day read from files alone, with no past."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from jobs.files.load import load_files
from jobs.planning.day import Day
from jobs.planning.recurrences import advances
from jobs.runtime import log
from jobs.runtime.clock import now
from jobs.settings import Settings
from models.snapshot import Snapshot


def day_from_files(paths: list[Path], day: date, settings: Settings) -> Day:
    loaded = load_files(paths, settings.import_options)
    for warning in loaded.warnings:
        log.warning("input_doubtful", warning)
    rows: dict[str, Any] = loaded.rows
    snapshot = Snapshot(**rows)
    codes = {intervention.code for intervention in snapshot.interventions}
    raised = (advance.intervention for advance in advances(snapshot, day, dealt_with={}))
    occurrences = [each for each in raised if each and each.code not in codes]
    return Day(day, replace(snapshot, interventions=snapshot.interventions + occurrences), settings, now())
