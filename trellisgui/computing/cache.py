"""Recent results, so that going back to an earlier setting is instant."""

import dataclasses
import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

import numpy as np

from trellisgui.computing.work import Work

Result = TypeVar("Result")

MAX_BYTES = 128_000_000


def size_of(value: object) -> int:
    """Roughly, in bytes. A long sequence is judged by a sample."""
    if isinstance(value, int):
        return 36 + value.bit_length() // 7
    if isinstance(value, np.ndarray):
        return value.nbytes if value.dtype != object else size_of(value.ravel().tolist())
    if isinstance(value, dict):
        return size_of(list(value.items()))
    if isinstance(value, tuple | list):
        sample = value[:: len(value) // 50 + 1]
        return 64 + sum(map(size_of, sample)) * len(value) // max(len(sample), 1)
    if dataclasses.is_dataclass(value):
        return size_of([getattr(value, field.name) for field in dataclasses.fields(value)])
    return 64


class Cache:
    """Drops what was used longest ago, to stay within its size."""

    def __init__(self, max_bytes: int) -> None:
        self._max_bytes = max_bytes
        self.bytes = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._under_way: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, compute: Callable[[], Result], work: Work) -> Result:
        """Work with no time limit waits for a thread that is computing the same, instead of doing it twice."""
        is_patient = work.patience == math.inf
        while True:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    return cast(Result, self._entries[key][0])
                if not is_patient:
                    break
                finished = self._under_way.get(key)
                if finished is None:
                    self._under_way[key] = threading.Event()
                    break
            while not finished.wait(0.05):
                work.check()
        try:
            result = compute()
            self._keep(key, result)
            return result
        finally:
            if is_patient:
                with self._lock:
                    self._under_way.pop(key).set()

    def peek(self, key: Hashable) -> Any:
        """None unless the result is at hand."""
        with self._lock:
            return self._entries.get(key, (None,))[0]

    def _keep(self, key: Hashable, result: object) -> None:
        size = size_of(result) + 2000  # the key holds a code
        with self._lock:
            if size <= self._max_bytes and key not in self._entries:
                self._entries[key] = result, size
                self.bytes += size
            while self.bytes > self._max_bytes:
                _, (_, dropped_size) = self._entries.popitem(last=False)
                self.bytes -= dropped_size

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.bytes = 0


RESULTS = Cache(MAX_BYTES)


def cached(function: Callable[..., Result], *arguments: Hashable, work: Work) -> Result:
    """function(*arguments, work), computed at most once while it stays in the cache."""
    return RESULTS.get((function, arguments), lambda: function(*arguments, work), work)


def if_cached(function: Callable[..., Result], *arguments: Hashable) -> Result | None:
    return cast(Result | None, RESULTS.peek((function, arguments)))
