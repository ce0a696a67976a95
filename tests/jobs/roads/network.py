"""A made-up road network, and a real osrm-routed that serves it on 127.0.0.1.

    ISLAND ===== CAPE            a village of its own: OSRM answers null for the way there
    ISLET --                     one street: OSRM moves it to the nearest large network, 5 km off

                  HILL ---- BEND
                   ^          |  the street from MIDDLE up to HILL is one-way
    WEST ------- MIDDLE ---- EAST

A hundredth of a degree is 878 m from west to east here, and 1,110 m from south to north.
"""

import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import pytest

from models.database.embedded.locks import wait_until

ACROSS, UP = 2 * 878.3, 1110.0  # the metres of each street
PLACES = {
    "WEST": (38.0, 13.0),
    "MIDDLE": (38.0, 13.02),
    "EAST": (38.0, 13.04),
    "HILL": (38.01, 13.02),
    "BEND": (38.01, 13.04),
    "ISLET": (38.06, 13.02),
    "ISLAND": (38.3, 13.0),
    "CAPE": (38.3, 13.04),
    "FIELD": (37.995, 13.0),  # 555 m south of WEST
    "SEA": (37.9, 13.0),  # 11 km south of it
}
_VILLAGE = [(38.3, 13.0 + step / 100) for step in range(5)]
_TWO_WAY = [
    *((PLACES[start], PLACES[end]) for start, end in pairwise(["WEST", "MIDDLE", "EAST", "BEND", "HILL"])),
    (PLACES["ISLET"], (38.06, 13.03)),
    *pairwise(_VILLAGE),
    *((corner, (38.301, corner[1])) for corner in _VILLAGE),
]
_ONE_WAY = [(PLACES["MIDDLE"], PLACES["HILL"])]
_LARGE_NETWORK = 4  # directed streets; OSRM's default is 1,000


def program(name):
    found = Path(sys.prefix, "osrm/osrm/bin", name)
    if not found.exists():
        refuse = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        refuse(f"{name} is not installed; `make test` installs it")
    return found


def write_map(folder):
    streets = [*_TWO_WAY, *_ONE_WAY]
    corners = dict.fromkeys((round(north, 6), round(east, 6)) for street in streets for north, east in street)
    ids = {corner: number for number, corner in enumerate(corners, 1)}
    lines = [f'<node id="{number}" lat="{north}" lon="{east}"/>' for (north, east), number in ids.items()]
    for number, street in enumerate(streets, 1):
        ends = "".join(f'<nd ref="{ids[round(north, 6), round(east, 6)]}"/>' for north, east in street)
        tags = {"highway": "residential", "name": number, "oneway": "yes" if street in _ONE_WAY else "no"}
        said = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        lines.append(f'<way id="{number}">{ends}{said}</way>')
    (folder / "map.osm").write_text(f'<osm version="0.6">{"".join(lines)}</osm>')
    return folder / "map.osm"


def build_map(folder):
    write_map(folder)
    extract = program("osrm-extract")
    (folder / "profiles").symlink_to(
        extract.parents[1] / "share/profiles"
    )  # OSRM refuses a path with a space
    for command in (
        [extract, "--profile=profiles/car.lua", f"--small-component-size={_LARGE_NETWORK}", "map.osm"],
        [program("osrm-partition"), "map.osrm"],
        [program("osrm-customize"), "map.osrm"],
    ):
        subprocess.run(command, cwd=folder, check=True)
    return folder / "map.osrm"


@contextmanager
def reserved_port():
    """Nothing listens there, and nobody else is given it, so a client is refused until `serving` starts."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def serving(road_map, port, *options):
    command = [program("osrm-routed"), "--algorithm=MLD", "--ip=127.0.0.1", f"--port={port}", *options]
    return listening([*command, road_map], port, stdout=subprocess.DEVNULL)


@contextmanager
def listening(command, port, **how):
    def is_listening():
        assert server.poll() is None, "the server has ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command, **how) as server:
        try:
            assert wait_until(is_listening, 30)
            yield
        finally:
            server.kill()
