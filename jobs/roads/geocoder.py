"""Asks a Nominatim server where addresses are, within the usage policy of OpenStreetMap's own."""

from collections.abc import Collection
from importlib.metadata import version
from time import monotonic, sleep
from urllib.parse import parse_qsl, urlsplit

import httpx
from sqlalchemy import Engine

from jobs.runtime import log
from jobs.runtime.progress_bar import with_a_bar
from jobs.runtime.web import by_way_of, client_for, host_of, login_of, server_digest, with_retries
from models.queries.addresses import Match, cached_matches, keep_matches

_SECONDS_BETWEEN_REQUESTS = 1.05
_PUBLIC_HOST = "nominatim.openstreetmap.org"
_SECONDS_BETWEEN_PUBLIC_REQUESTS = 15  # of a script that runs regularly
_SECONDS_FOR_ONE_ANSWER = 20
_MOST_MATCHES = 10


class Nominatim:
    def __init__(self, url: str, engine: Engine) -> None:
        self._url, self._engine, self._next_request = url, engine, 0.0
        is_a_public_script = urlsplit(url).hostname == _PUBLIC_HOST and not log.is_for_a_terminal()
        self._pause = _SECONDS_BETWEEN_PUBLIC_REQUESTS if is_a_public_script else _SECONDS_BETWEEN_REQUESTS
        self.matches = cached_matches(engine, server_digest(url))
        self.trouble: str | None = None

    def look_up(self, addresses: Collection[str]) -> None:
        """Each answer is stored as it comes, so an import that stops goes on from there."""
        log.info(
            "geocoding",
            f"Addresses to look up at {host_of(self._url)}: {len(addresses):,}, one every "
            f"{self._pause:.0f} s. Its data is © OpenStreetMap contributors, ODbL.",
        )
        try:
            with client_for(self._url, _SECONDS_FOR_ONE_ANSWER, login_of(self._url)) as client:
                for address in with_a_bar(addresses, "Looking up addresses"):
                    self.matches[address] = self._search(client, address)
                    keep_matches(self._engine, server_digest(self._url), address, self.matches[address])
            return
        except httpx.HTTPStatusError as error:
            what = f"answered HTTP {error.response.status_code}"
        except (httpx.HTTPError, httpx.InvalidURL, OSError, ImportError) as error:
            what = f"could not be asked ({type(error).__name__})"
        except (ValueError, LookupError, TypeError):
            what = "did not answer as Nominatim does"
        self.trouble = (
            f"The geocoder at {host_of(self._url)} {what}{by_way_of(self._url)}. "
            "Check geocoder_url, and import again: what was found is kept."
        )

    def _search(self, client: httpx.Client, address: str) -> list[Match]:
        parts = urlsplit(self._url)
        path = parts.path.rstrip("/").removesuffix("/search")
        query = {
            **dict(parse_qsl(parts.query)),
            "q": address,
            "format": "jsonv2",
            "limit": str(_MOST_MATCHES),
        }

        def ask() -> httpx.Response:
            sleep(max(self._next_request - monotonic(), 0))
            try:
                return client.get(
                    f"{parts.scheme}://{host_of(self._url)}{path}/search",
                    params=query,
                    headers={"User-Agent": f"Crewroute/{version('crewroute')}"},
                )
            finally:
                self._next_request = monotonic() + self._pause

        found = with_retries(ask, httpx.RemoteProtocolError, httpx.ReadError).raise_for_status().json()
        matches = [
            Match(float(each["lat"]), float(each["lon"]), int(each["place_rank"]), str(each["display_name"]))
            for each in found
        ]
        if not (
            isinstance(found, list) and all(abs(each[0]) <= 90 and abs(each[1]) <= 180 for each in matches)
        ):
            raise ValueError("not a list of places")
        return matches
