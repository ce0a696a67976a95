import pytest

from jobs.roads.osrm import RoadServer
from tests.jobs.roads.network import build_map, reserved_port, serving


@pytest.fixture(autouse=True)
def no_proxy_of_the_developer(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(scope="session")
def road_map(tmp_path_factory):
    return build_map(tmp_path_factory.mktemp("map"))


@pytest.fixture
def port():
    with reserved_port() as port:
        yield port


@pytest.fixture
def server(port):
    """Down, unless the test starts it."""
    return RoadServer(f"http://127.0.0.1:{port}", max_age_days=90, max_snap_metres=1000, table_size=100)


@pytest.fixture
def running(road_map, port, server):
    with serving(road_map, port):
        yield server
