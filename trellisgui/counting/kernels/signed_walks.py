"""Closed walks counted with a sign: minus, where one linear form of their CRC's remainder is 1."""

import numpy as np

from trellisgui.computing.arrays import Flag, Integers, Reals, Words
from trellisgui.computing.compiling import inlined, kernel
from trellisgui.computing.lanes import popcount
from trellisgui.counting.kernels.arguments import Steps


@inlined
def _add_row(source: Words, target: Words, terms: int, is_negative: bool, prime: np.uint64) -> None:
    """Modulo the prime, or with 0 modulo 2⁶⁴."""
    if prime == 0 and is_negative:
        for weight in range(terms):
            target[weight] -= source[weight]
    elif prime == 0:
        for weight in range(terms):
            target[weight] += source[weight]
    else:
        for weight in range(terms):
            total = target[weight] + (prime - source[weight] if is_negative else source[weight])
            target[weight] = min(total, total - prime)


@kernel
def add_signed_walks(
    steps: Steps,
    syndromes: Integers,
    tail_from: int,
    starts: int,
    forms: tuple[int, int],
    prime: np.uint64,
    sums: Words,
    stop: Flag,
    done: Reals,
) -> None:
    """For each form in a range, and each start below `starts`."""
    (states, fan), heaviest = steps.targets.shape, int(steps.weights.max())
    old, new = np.zeros((states, len(sums)), np.uint64), np.zeros((states, len(sums)), np.uint64)
    for form in range(*forms):
        for start in range(starts):
            if stop[0]:
                return
            old[:] = 0
            old[start, 0], terms = 1, 1
            for time in range(len(syndromes)):
                new[:] = 0
                weights = steps.weights[time % len(steps.weights)]
                for word in range(fan):
                    is_negative = popcount(np.uint64(syndromes[time, word] & form)) % 2 == 1
                    for state in range(states):
                        if time < tail_from or steps.is_emptying[state, word]:
                            shift = np.int64(weights[state, word])
                            target = new[steps.targets[state, word], shift:]
                            _add_row(old[state], target, min(terms, len(target)), is_negative, prime)
                old, new, terms = new, old, terms + heaviest
            _add_row(old[start], sums, len(sums), False, prime)
        done[0] = (form + 1 - forms[0]) / (forms[1] - forms[0])
