"""Gives clients a name for the server's socket."""

import atexit
import fcntl
import functools
import os
import re
import shutil
import tempfile
from pathlib import Path

import psycopg.conninfo
import psycopg.pq
import sqlalchemy as sa

from models.database.embedded.folder import PORT, SOCKET_NAME

USER = "crewroute"
_DATABASE = "postgres"
_MAX_SOCKET_PATH_BYTES = 103  # on macOS; Linux allows 107


def url_of(data: Path) -> sa.URL:
    """Returns the server's URL. It holds for this process's life, however often the server restarts."""
    host = data if _can_be_a_host(data) else _short_name(data)
    return sa.URL.create("postgresql+psycopg", USER, port=PORT, database=_DATABASE, query={"host": str(host)})


def accepts_connections(url: sa.URL) -> bool:
    target = psycopg.conninfo.make_conninfo(
        host=str(url.query["host"]), port=PORT, user=USER, dbname=_DATABASE, connect_timeout=2
    )
    return psycopg.pq.PGconn.ping(target.encode()) == psycopg.pq.Ping.OK


def _can_be_a_host(folder: Path) -> bool:
    """Says whether a URL can name the folder: it must be short, with no comma, colon or space."""
    socket = str(folder / SOCKET_NAME)
    return len(socket) <= _MAX_SOCKET_PATH_BYTES and re.fullmatch(r"[\w./-]+", socket, re.ASCII) is not None


@functools.cache
def _short_name(data: Path) -> Path:
    """Returns a link to the folder from a private temporary one, which goes when this process ends."""
    roomy = _can_be_a_host(Path(tempfile.gettempdir(), "crewroute-12345678", "data"))
    holder = Path(tempfile.mkdtemp(prefix="crewroute-", dir=None if roomy else "/tmp"))
    atexit.register(shutil.rmtree, holder, ignore_errors=True)
    # systemd-tmpfiles spares a locked folder, however old it grows.
    fcntl.flock(os.open(holder, os.O_RDONLY), fcntl.LOCK_SH)
    link = holder / "data"
    link.symlink_to(data)
    return link
