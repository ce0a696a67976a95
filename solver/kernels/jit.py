"""The one place that knows Numba: how kernels are compiled, and where the result is kept."""

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

import numba
import numpy as np
import platformdirs
from llvmlite import binding
from numba.core import caching, event
from numba.extending import intrinsic, register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counts (_nrt), which cost more than the search.
_FLAGS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
SOURCES = Path(__file__).parents[1]  # the whole solver
_numba: Any = numba
_kernels: list[Any] = []

# In a kernel `int` keeps a narrow type narrow, and one variable cannot hold two types.
widened = cast(Callable[[int], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL."""
    _kernels.append(_numba.njit(nogil=True, **_FLAGS)(function))
    return cast(Function, _kernels[-1])


def subkernel(function: Function) -> Function:
    """Compile a function into the kernels that call it. Called from Python, it stays Python."""
    return cast(Function, cast(Any, register_jitable)(forceinline=True, **_FLAGS)(function))


def outlined(function: Function) -> Function:
    """As `subkernel`, for a function that would only be in the way if it were copied into each call."""
    return cast(Function, cast(Any, register_jitable)(**_FLAGS)(function))


class Linked(Generic[Function]):
    """A large function that is compiled once, and that kernels `call` by its symbol.

    Numba would optimise a copy of it in every caller, and in every caller of those: five times the wait.
    """

    def __init__(self, function: Function, result_example: object) -> None:
        self._kernel: Any = kernel(function)
        self._symbol = symbol = f"{function.__module__}.{function.__name__}"
        result = _numba.typeof(result_example)

        def typed(_: Any, *given: Any) -> Any:
            wanted = [
                _numba.int64 if isinstance(each, _numba.types.Integer) else _numba.types.unliteral(each)
                for each in given
            ]

            def generate(context: Any, builder: Any, signature: Any, packed: Any) -> Any:
                values = _numba.core.cgutils.unpack_tuple(builder, packed[0])
                values = [context.cast(builder, *each) for each in zip(values, given, wanted, strict=True)]
                kind = context.call_conv.get_function_type(result, wanted)
                callee = _numba.core.cgutils.get_or_insert_function(builder.module, kind, symbol)
                status, value = context.call_conv.call_function(builder, callee, result, wanted, values)
                with _numba.core.cgutils.if_unlikely(builder, status.is_error):
                    context.call_conv.return_status_propagate(builder, status)
                return value

            return result(_numba.types.StarArgTuple(given)), generate

        self.call = cast(Function, cast(Any, intrinsic)(typed))

    def link(self, *examples: object) -> None:
        """Needed before any caller runs. The examples have the types of the arguments."""
        attach_cache()
        if not self._kernel.overloads:
            self._kernel.compile(tuple(map(_numba.typeof, examples)))
        (compiled,) = self._kernel.overloads.values()
        binding.add_symbol(
            self._symbol, compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
        )


@contextmanager
def announcing_compiles(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` before this thread compiles a kernel that the cache does not hold."""
    attach_cache()
    with cast(Any, event).install_listener("numba:compile", _Announcer(announce)):
        yield


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce
        self._thread = threading.current_thread()

    def on_start(self, started: Any) -> None:
        if threading.current_thread() is self._thread and started.data["dispatcher"] in _kernels:
            self._announce()

    def on_end(self, ended: Any) -> None:
        pass


class _ForgivingCache(caching.FunctionCache):
    """A damaged file or a full disk costs a compile, never the plan."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return cast(Any, super()).load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                cast(Any, self).flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            cast(Any, super()).save_overload(sig, data)


@cache
def attach_cache() -> None:
    """Once, for the kernels imported so far. So the solver imports none of its modules lazily."""
    folder = _cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return  # Numba would fall back on __pycache__, where it misses edits
    usual, _numba.config.CACHE_DIR = _numba.config.CACHE_DIR, str(folder)
    try:
        for compiled in _kernels:
            compiled._cache = cast(Any, _ForgivingCache)(compiled.py_func)
    finally:
        _numba.config.CACHE_DIR = usual


def _cache_folder() -> Path:
    """Named after all the sources, since Numba misses an edit to a callee in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {_numba.config.BOUNDSCHECK}".encode())
    for source in sorted(SOURCES.rglob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("crewroute")
    return Path(root, f"kernels-{digest.hexdigest()[:16]}")
