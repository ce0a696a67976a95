"""Refuses a folder for results that cannot be written to."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jobs.runtime.errors import JobError


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise JobError(f"Cannot write to {folder}: {error.strerror}. Name another folder.") from error
