"""The cache of compiled kernels, in fresh processes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]
SCRIPT = """
from solver.kernels.jit import announcing_compiles, kernel

@kernel
def double(number):
    return 2 * number

with announcing_compiles(lambda: print("compiling")):
    print(double(21))
"""


def test_a_compile_is_announced_then_cached_and_a_damaged_cache_is_rebuilt(tmp_path):
    script, cache = tmp_path / "script.py", tmp_path / "cache"
    script.write_text(SCRIPT)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(ROOT)}

    def said():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).split()

    assert said() == ["compiling", "42"]
    assert said() == ["42"]
    for file in cache.rglob("*.nb?"):
        file.write_bytes(b"damaged")
    assert said() == ["compiling", "42"]


def test_an_edit_in_any_layer_of_the_solver_leads_to_a_new_cache(tmp_path):
    shutil.copytree(ROOT / "solver", tmp_path / "solver", ignore=shutil.ignore_patterns("__pycache__"))
    command = [sys.executable, "-c", "from solver.kernels import jit; print(jit._cache_folder())"]
    before = subprocess.check_output(command, cwd=tmp_path)
    with (tmp_path / "solver/search/anneal/ruin.py").open("a") as source:
        source.write("EDITED = True\n")
    assert subprocess.check_output(command, cwd=tmp_path) != before


def test_with_bounds_checks_on_a_kernel_that_reads_past_an_array_fails(tmp_path):
    script = "import numpy; from solver.kernels.jit import kernel; kernel(lambda a: a[2])(numpy.zeros(2))"
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1", "PYTHONPATH": str(ROOT)}
    ended = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert "IndexError" in ended.stderr
