from pathlib import Path


class DatabaseUnavailableError(Exception):
    """The database cannot be started, reached or used. The message says why, and holds no password."""


class WrongProgramsError(DatabaseUnavailableError):
    """The setting `postgres_bin` names a folder that is of no use."""


class ProgramsGoneError(DatabaseUnavailableError):
    """No programs of its own version are left to open the embedded database in `folder`."""

    def __init__(self, message: str, folder: Path) -> None:
        super().__init__(message)
        self.folder = folder
