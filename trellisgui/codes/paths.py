"""Paths through a terminated trellis: the one that an input takes, and the branches that any takes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.termination import Termination
from trellisgui.codes.trellis import Branch, Symbols, Trellis


class Encoded(NamedTuple):
    path: list[Branch]
    tail: int  # sections added to reach the zero state
    is_codeword: bool


def tail_inputs(trellis: Trellis, state: int) -> list[Symbols]:
    """The shortest input that leads to the zero state. With feedback it depends on the state."""
    field, m = trellis.field, trellis.memory
    transition, entry = trellis.system[:m, trellis.n :], trellis.system[m:, trellis.n :]
    drift, steering = np.array([trellis.digits(state)], np.uint8), linear.zeros(0, m)
    while (found := linear.solve(field, steering, field.negatives[drift[0]])) is None:
        drift = linear.product(field, drift, transition)
        steering = np.vstack([linear.product(field, steering, transition), entry])
    return [tuple(found[i : i + trellis.k].tolist()) for i in range(0, len(found), max(trellis.k, 1))]


def closes_every_input(trellis: Trellis, sections: int) -> bool:
    """Whether each input of N sections has exactly one tail-biting path. Feedback can prevent it."""
    return linear.rank(trellis.field, trellis.closing(sections)) == trellis.memory


def closing_state(trellis: Trellis, inputs: Sequence[Symbols]) -> int | None:
    """A start state to which these inputs return, if there is one."""
    field = trellis.field
    forced = np.array(trellis.digits(trellis.walk(0, inputs)[-1].target), np.uint8)
    start = linear.solve(field, trellis.closing(len(inputs)), forced)
    return None if start is None else from_digits(start.tolist(), field.order)


def on_some_codeword(
    trellis: Trellis, branches: Sequence[Branch], time: int, sections: int, termination: Termination
) -> list[bool]:
    """For each branch, whether a path of the terminated trellis takes it in the section at `time`."""
    field, m = trellis.field, trellis.memory
    sources, targets = (
        np.array([trellis.digits(state) for state in states], np.uint8).reshape(len(branches), m)
        for states in ([b.source for b in branches], [b.target for b in branches])
    )

    def joined(length: int, firsts: Matrix, lasts: Matrix) -> NDArray[np.bool_]:
        if length >= m:  # by then every state can reach every other
            return np.ones(len(branches), bool)
        pairs = trellis.space().ends()[0].power(length)[0].basis if length else np.tile(linear.identity(m), 2)
        return np.asarray(
            ~linear.product(field, np.hstack([firsts, lasts]), linear.orthogonal(field, pairs).T).any(axis=1)
        )

    if termination.end == "same":
        return list(joined(sections - 1, targets, sources))
    before = time if termination.start == "zero" else m
    after = sections - time - 1 if termination.end == "zero" else m
    return list(joined(before, 0 * sources, sources) & joined(after, targets, 0 * targets))


def encode(trellis: Trellis, inputs: Sequence[Symbols], sections: int, termination: Termination) -> Encoded:
    """N sections from the inputs: followed by their tail if the path must end at zero, then by zeros."""
    given, zero = list(inputs[:sections]), (0,) * trellis.k
    tail = tail_inputs(trellis, trellis.walk(0, given)[-1].target) if given and termination.end == "zero" else []
    padded = (given + tail + [zero] * sections)[:sections]
    start = closing_state(trellis, padded) if termination.end == "same" else 0
    path = trellis.walk(start or 0, padded)
    return Encoded(path, min(len(tail), sections - len(given)), termination.allows(path[0].source, path[-1].target))


def spelling(trellis: Trellis, word: Matrix) -> list[Branch] | None:
    """A path from the zero state to the zero state that has these outputs, one row a section."""
    sections, k = len(word), trellis.k
    images = []
    for unit in linear.identity(sections * k):
        path = trellis.walk(0, map(tuple, unit.reshape(sections, k).tolist()))
        images.append([*(symbol for branch in path for symbol in branch.output), *trellis.digits(path[-1].target)])
    wanted = np.concatenate([word.ravel(), np.zeros(trellis.memory, np.uint8)])
    found = linear.solve(trellis.field, np.array(images, np.uint8), wanted)
    return None if found is None else trellis.walk(0, map(tuple, found.reshape(sections, k).tolist()))


def wrapped(trellis: Trellis, path: Sequence[Branch], time: int, sections: int) -> list[Branch]:
    """A path between two zero states, begun at `time` and wound round a circle of N sections."""
    field = trellis.field
    start, inputs = np.zeros(trellis.memory, np.uint8), linear.zeros(sections, trellis.k)
    for at, branch in enumerate(path, time):
        inputs[at % sections] = field.add(inputs[at % sections], np.array(branch.input, np.uint8))
        if at % sections == 0:
            start = field.add(start, np.array(trellis.digits(branch.source), np.uint8))
    return trellis.walk(from_digits(start.tolist(), field.order), map(tuple, inputs.tolist()))


def differences(first: Mapping[int, Branch], second: Mapping[int, Branch]) -> dict[int, int]:
    """For each time, in how many symbols two paths differ, each given by time.

    A path stays in the zero state before it leaves that state and after it returns. Otherwise only the sections that
    both have are compared.
    """

    def output(path: Mapping[int, Branch], time: int, length: int) -> Symbols | None:
        if time in path:
            return path[time].output
        is_idle = path[min(path)].source == 0 if time < min(path) else path[max(path)].target == 0
        return (0,) * length if is_idle else None

    counts = {}
    for time, branch in {**first, **second}.items():
        ours, theirs = (output(path, time, len(branch.output)) for path in (first, second))
        if ours is not None and theirs is not None:
            counts[time] = sum(a != b for a, b in zip(ours, theirs, strict=True))
    return counts


def silent_loop(trellis: Trellis, longest: int) -> list[Branch] | None:
    """A cycle of weight zero whose input is not zero: what makes an encoder catastrophic. It is cut at `longest`."""
    field, m = trellis.field, trellis.memory
    lasting = trellis.space().silent().power(m + 1)[0]
    # A state lies on a silent cycle if long silent paths both leave it and reach it.
    checks = np.vstack([linear.orthogonal(field, lasting.sources), linear.orthogonal(field, lasting.targets)]).T
    on_cycles = linear.orthogonal(field, checks.T)
    # For a state on a cycle, one input gives a zero output and another state on a cycle.
    conditions = np.hstack(
        [trellis.system[:, : trellis.n], linear.product(field, trellis.system[:, trellis.n :], checks)]
    )
    for first in on_cycles:
        start, path = from_digits(first.tolist(), field.order), list[Branch]()
        while len(path) < longest and (not path or path[-1].target != start):
            state = path[-1].target if path else start
            drift = linear.product(field, np.array([trellis.digits(state)], np.uint8), conditions[:m])[0]
            inputs = linear.solve(field, conditions[m:], field.negatives[drift])
            assert inputs is not None
            path.append(trellis.step(state, tuple(inputs.tolist())))
        if any(any(branch.input) for branch in path):
            return path
    return None
