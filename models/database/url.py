"""Reads a URL as libpq writes it, or as SQLAlchemy does."""

import re
from urllib.parse import unquote

from sqlalchemy import URL, make_url

_PARTS = re.compile(r"(?P<login>[\w+]+://(?:[^@/]*@)?)(?P<hosts>[^/?@]*)(?P<rest>(?:/[^?@]*)?(?:\?.*)?)")
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<name>[^:\[\]]*))(?::(?P<port>[0-9]*))?")
_LAST_PORT = 65535


def engine_url(text: str) -> URL:
    """Returns the URL with its hosts in the query, where alone SQLAlchemy takes several, or a folder.

    The ValueError for a malformed URL shows no part of it: half of a password may stand in any.
    """
    parts = _matched(_PARTS, text)
    url = make_url(parts["login"] + parts["rest"]).set(drivername="postgresql+psycopg")
    places = [_matched(_HOST, place) for place in parts["hosts"].split(",")]
    hosts = url.query.get("host", ",".join(unquote(each["ipv6"] or each["name"]) for each in places))
    ports = url.query.get("port", ",".join(each["port"] or "" for each in places))
    if not isinstance(hosts, str) or not isinstance(ports, str) or re.fullmatch(r"[\w.-]*:\d+", hosts):
        return url  # SQLAlchemy's own ?host=a:5432&host=b:5432
    if "," not in ports:
        ports = ",".join([ports] * len(hosts.split(",")))
    for _, port in zip(hosts.split(","), ports.split(","), strict=True):
        if port and not (port.isdecimal() and 0 < int(port) <= _LAST_PORT):
            raise ValueError("no such port")
    given = {"host": hosts, "port": ports}
    return url.update_query_dict({key: value for key, value in given.items() if value.strip(",")})


def _matched(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    if found := pattern.fullmatch(text):
        return found
    raise ValueError("not a database's URL")
