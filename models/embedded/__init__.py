"""A private PostgreSQL under `home`, which runs only while a command uses it."""

from models.embedded.programs import program
from models.embedded.server import embedded_server

__all__ = ["embedded_server", "program"]
