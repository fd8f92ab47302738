"""What each computation is expected to cost."""

from trellisgui.computing.work import Cost


def union_bound_cost(heaviest: int) -> Cost:
    """Of one curve of a union bound, over the weights up to the heaviest."""
    return Cost(heaviest**1.5 * 1e-6, heaviest * 2000)


def hwam_transform_cost(states: int, fan: int, n: int) -> Cost:
    """Of the MacWilliams transform of a whole HWAM, with `fan` branches out of each state and n symbols on each."""
    return Cost(states**3 * min(fan, states) * n * 2e-9, 1e8)
