"""The cache of compiled kernels, in fresh processes."""

import os
import subprocess
import sys
from pathlib import Path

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
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(Path(__file__).parents[3])}

    def said():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).split()

    assert said() == ["compiling", "42"]
    assert said() == ["42"]
    for file in cache.rglob("*.nb?"):
        file.write_bytes(b"damaged")
    assert said() == ["compiling", "42"]
