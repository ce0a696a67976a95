"""Runs a private PostgreSQL under `home`, for as long as a command uses it."""

from models.database.embedded.programs import find_psql, programs_in_use
from models.database.embedded.server import embedded_server

__all__ = ["embedded_server", "find_psql", "programs_in_use"]
