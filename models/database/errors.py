from pathlib import Path


class DatabaseUnavailableError(Exception):
    """Says why the database cannot be started, reached or used. The message holds no password."""


class WrongProgramsError(DatabaseUnavailableError):
    """Says that the setting `postgres_bin` names a folder that is of no use."""


class ProgramsGoneError(DatabaseUnavailableError):
    """Says that no programs of its own version are left to open the embedded database in `folder`."""

    def __init__(self, message: str, folder: Path) -> None:
        super().__init__(message)
        self.folder = folder
