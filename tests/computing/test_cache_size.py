"""The cache keeps an exact account of its bytes, and stays within them."""

import numpy as np

from trellisgui.computing.cache import Cache
from trellisgui.computing.work import Work


def test_a_large_result_drops_as_many_old_ones_as_it_must(work):
    cache = Cache(100_000)
    for key, size in enumerate([20_000] * 4 + [70_000]):
        cache.get(key, lambda size=size: np.zeros(size, np.uint8), work)
    assert [key for key in range(5) if cache.peek(key) is not None] == [3, 4]


def test_a_result_that_two_callers_compute_at_once_is_counted_once(work):
    once, twice = Cache(100_000), Cache(100_000)
    once.get("key", lambda: 7, work)
    twice.get("key", lambda: twice.get("key", lambda: 7, Work(patience=1)), work)
    assert twice.bytes == once.bytes > 0
