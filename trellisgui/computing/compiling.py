"""How every kernel is compiled."""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.event import Event, Listener, register
from numba.extending import register_jitable

from trellisgui.computing.first_use import COMPILATIONS

Function = TypeVar("Function", bound=Callable[..., Any])

_UNUSABLE = (OSError, EOFError, pickle.UnpicklingError)


@cache
def _source_stamp(folder: Path) -> str:
    """A digest of all that a kernel may compile in: the files of its own folder, and the vector lanes."""
    digest = hashlib.sha256()
    for file in (*sorted(folder.glob("*.py")), Path(__file__), Path(__file__).with_name("lanes.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def _locators() -> list[type]:
    """numba's places for a cache, best first. A standalone application must not write into itself."""
    locators: list[type] = CompileResultCacheImpl._locator_classes
    if getattr(sys, "frozen", False):
        # By name, because older versions of numba keep the class private.
        return [locator for locator in locators if not locator.__name__.endswith("InTreeCacheLocator")]
    return locators


class _CacheFiles(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = _locators()

    def __init__(self, function: Callable[..., Any]) -> None:
        self._folder = Path(function.__code__.co_filename).parent
        super().__init__(function)

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        """numba watches only the kernel's own file, and would miss an edit to a helper in another."""
        return f"{super().get_filename_base(fullname, abiflags)}-{_source_stamp(self._folder)}"


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """numba's own raises on a full disk or a damaged file, which should cost only the time to compile."""

    _impl_class = _CacheFiles

    def load_overload(self, *arguments: Any) -> Any:
        with contextlib.suppress(*_UNUSABLE):
            return super().load_overload(*arguments)
        with contextlib.suppress(OSError):
            self.flush()
        return None

    def save_overload(self, *arguments: Any) -> None:
        with contextlib.suppress(*_UNUSABLE):
            super().save_overload(*arguments)


class _CompileWatch(Listener):  # type: ignore[misc]
    """numba does not tell it of what is loaded from the cache."""

    def on_start(self, _event: Event) -> None:
        COMPILATIONS.under_way += 1

    def on_end(self, _event: Event) -> None:
        COMPILATIONS.under_way -= 1


register("numba:compile", _CompileWatch())


def kernel(function: Function) -> Function:
    """Serial and free of the GIL: numba's own threads can abort when two callers meet."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    with contextlib.suppress(RuntimeError):  # no folder for a cache is writable
        compiled._cache = _OptionalCache(function)  # what cache=True does, with the class above
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A named step of a kernel, which is compiled into its caller and must not allocate.

    It counts no references to its arrays, since that would cost more than the work of an inner loop.
    """
    return cast(Function, register_jitable(_nrt=False, forceinline=True, error_model="numpy")(function))
