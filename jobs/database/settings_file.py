"""Notices a command that was run from the wrong folder, and so goes without the company's settings."""

import os
from pathlib import Path

from sqlalchemy import Engine

from jobs.runtime import log
from jobs.settings import Settings
from jobs.settings.file import FILE_NAME
from models.queries.imports import settings_file, store_settings_file


def note_the_settings_file(engine: Engine, settings: Settings) -> None:
    """Stores which settings file is in use. The commands that fill or plan the database call it."""
    warn_of_missing_settings(engine, settings)
    with engine.begin() as connection:
        if settings.file and settings_file(connection) != str(settings.file):
            store_settings_file(connection, str(settings.file))


def warn_of_missing_settings(engine: Engine, settings: Settings) -> None:
    """Warns if no settings file was found, unless variables name a database that has never had one."""
    if settings.file:
        return
    with engine.connect() as connection:
        known = settings_file(connection)
    if known and known != os.devnull:
        way_out = (
            f"This database goes with {known}: "
            "run the command in that folder, or set CREWROUTE_CONFIG to that file."
        )
    elif not {"home", "database_url"} & settings.model_fields_set:
        way_out = "Run the command in your company's folder, or set CREWROUTE_CONFIG to its file."
    else:
        return
    log.warning(
        "settings_missing",
        f"There is no settings file {FILE_NAME} in {Path.cwd()}, so default settings are used. {way_out}",
    )
