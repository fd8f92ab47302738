"""Which library code a code is, perhaps with its outputs in another order, reversed in time, or by another encoder."""

from dataclasses import replace
from functools import cache, lru_cache
from itertools import permutations
from typing import NamedTuple

from trellisgui.algebra.polynomial_matrix import has_full_rank
from trellisgui.codes.code import Code
from trellisgui.codes.edits import time_reversed
from trellisgui.codes.minimal import reduction
from trellisgui.codes.mother import mother
from trellisgui.notation.library import LibraryCode, library
from trellisgui.notation.reader import read_code

_MOST_NAMED = 3
_MAX_PERMUTED = 4  # outputs of a code with several inputs, for which every order is tried


class _Relation(NamedTuple):
    """Ordered by how far it is from being the same."""

    is_reversed: bool
    is_permuted: bool
    has_other_pattern: bool
    has_other_encoder: bool
    differently_inverted: tuple[tuple[int, bool], ...]  # our outputs, each with whether ours is the inverted one
    order: tuple[int, ...]  # for each of our outputs, the library code's


@cache
def _known() -> list[tuple[LibraryCode, Code]]:
    return [(entry, read_code(entry.text).code) for entry in library() if not entry.crc]


def _minimal(code: Code) -> Code:
    return reduction(replace(mother(code), inverted=())).minimal


def _in_order(code: Code, order: tuple[int, ...]) -> Code:
    return replace(code, generator=tuple(tuple(row[j] for j in order) for row in code.generator))


def _order_between(ours: Code, theirs: Code) -> tuple[int, ...] | None:
    """For minimal encoders: the order of their outputs that gives our code."""
    if len(ours.generator) == 1 and ours.field.order == 2:
        left, order = list[object](theirs.generator[0]), []
        for taps in ours.generator[0]:
            if taps not in left:
                return None
            order.append(left.index(taps))
            left[order[-1]] = None
        return tuple(order)
    for tried in permutations(range(ours.outputs)) if ours.outputs <= _MAX_PERMUTED else [tuple(range(ours.outputs))]:
        rows = _in_order(theirs, tried).numerators()
        if not any(has_full_rank(ours.field, [*rows, row]) for row in ours.numerators()):
            return tried
    return None


def _relation(code: Code, known: Code) -> _Relation | None:
    if (code.field, code.outputs, len(code.generator)) != (known.field, known.outputs, len(known.generator)):
        return None
    ours, theirs = _minimal(code), _minimal(known)
    if sum(ours.row_degrees) != sum(theirs.row_degrees):
        return None
    for is_reversed in (False, True):
        if order := _order_between(ours, _minimal(time_reversed(theirs)) if is_reversed else theirs):
            pattern = known.puncture and tuple(known.puncture[j] for j in order)
            if known.puncture and pattern != code.puncture:
                return None
            is_same_encoder = (_in_order(known, order).generator, known.feedback) == (code.generator, code.feedback)
            inverted = tuple(
                (i, i in code.inverted) for i, j in enumerate(order) if (i in code.inverted) != (j in known.inverted)
            )
            is_permuted = order != tuple(sorted(order))
            return _Relation(
                is_reversed,
                is_permuted,
                pattern != code.puncture,
                not (is_same_encoder or is_reversed),
                inverted,
                order,
            )
    return None


def _sentence(titles: list[str], relation: _Relation) -> str:
    names = ", ".join(titles[:_MOST_NAMED]) + (" and others" if len(titles) > _MOST_NAMED else "")
    changes = ["reversed in time"] if relation.is_reversed else []
    if relation.is_permuted:
        places = ", ".join(str(j + 1) for j in relation.order)
        changes.append(
            "with its outputs swapped" if len(relation.order) == 2 else f"with its outputs in the order {places}"
        )
    changes += [
        f"with output {i + 1} {'' if is_ours else 'not '}inverted" for i, is_ours in relation.differently_inverted
    ]
    if relation.has_other_encoder:
        changes.append("by another encoder")
    if relation.has_other_pattern:
        changes.append("punctured")
    is_standard = not names.startswith("Rate")  # the reverse of a best code is as good, and as often used
    ending = ": did you mean the other bit order?" if relation.is_reversed and is_standard else "."
    subject = f"code of {names}" if is_standard else f"best code of r{names[1:]}"
    return f"{'The' if changes else 'Exactly the'} {', '.join([subject, *changes])}{ending}"


@lru_cache(maxsize=64)
def known_as(code: Code) -> tuple[str, ...]:
    """The two nearest relations. The tables of best codes are named only where no standard is."""
    found: dict[_Relation, list[str]] = {}
    related = [(entry, relation) for entry, known in _known() if code.k and (relation := _relation(code, known))]
    standards = [pair for pair in related if not pair[0].name.startswith("best-")]
    for entry, relation in standards if any(not r.is_reversed for _, r in standards) else related:
        found.setdefault(relation, []).append(entry.title)
    nearest = sorted(found, key=lambda relation: (*relation[:4], len(relation.differently_inverted)))
    if len(nearest) > 1 and nearest[1]._replace(differently_inverted=()) == nearest[0]:
        del nearest[1]  # the same code once more, with an inversion to undo
    return tuple(_sentence(found[relation], relation) for relation in nearest[:2])
