import os
import subprocess
from pathlib import Path

from tests.jobs.roads.network import listening, program, reserved_port, write_map

SCRIPT = Path(__file__).parents[2] / "deploy/serve-roads.sh"


def test_the_map_is_prepared_once_and_again_when_it_changes(tmp_path):
    environment = os.environ | {"OSRM_HOME": str(program("osrm-routed").parents[2])}
    extract, work = write_map(tmp_path), tmp_path / "work folder"
    work.mkdir()

    def prepares():
        with reserved_port() as port, (tmp_path / "log").open("w") as log:
            command = ["sh", SCRIPT, extract, work, "--ip=127.0.0.1", f"--port={port}"]
            with listening(command, port, env=environment, stdout=log):
                return "Parsing" in (tmp_path / "log").read_text()

    assert prepares()
    assert not prepares()
    extract.write_text(extract.read_text().replace("residential", "primary"))
    assert prepares()


def test_a_missing_map_is_named(tmp_path):
    ended = subprocess.run(["sh", SCRIPT, "none.osm.pbf", tmp_path], capture_output=True, text=True)
    assert ended.returncode == 2
    assert "none.osm.pbf" in ended.stderr
