"""This module lists the variants of the library's codes, and chooses the encoder by which a found code is reported.

A variant has a library code's outputs in any order, runs in either direction of time, and may be punctured by one of
the library's patterns. Its remoteness counts those changes. A code with n − k = 1 has one parity check, which is too
long for the blind search of `unlisted` if the code is punctured. So the checks of all such variants are listed here, to
be tried one by one. The other library codes are found blindly, and only then recognized as variants.

`parity` defines checks, phases and windows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import combinations, permutations
from operator import xor
from typing import NamedTuple

import numpy as np

from trellisgui.codes.code import Code, feedforward
from trellisgui.codes.edits import time_reversed
from trellisgui.codes.patterns import Pattern
from trellisgui.identification.parity import Check, best_windows, checks_of, parity_of, parity_signs
from trellisgui.identification.patterns import Segment
from trellisgui.notation.library import LibraryCode, library
from trellisgui.notation.reader import read_code

MOST_STATES = 1024
MOST_OUTPUTS = 8  # in a step; all their orders and inversions are tried

_FOREIGN_PATTERN = 4  # the remoteness of a pattern on another library code than its own
_UNLISTED = 9  # the remoteness of a code that is no variant
_LONGEST_CHECK = 400  # symbols
_PRODUCT_BITS = 64  # room for the product of two polynomials


class Variant(NamedTuple):
    """A Variant is an encoder without inverted outputs. `title` names the library code that it comes from, if any."""

    code: Code
    remoteness: int = _UNLISTED
    title: str = ""


@cache
def library_encoders() -> dict[Code, LibraryCode]:
    """Return the library's binary convolutional encoders that are within reach, each with its first entry."""
    encoders: dict[Code, LibraryCode] = {}
    for entry in library():
        if not entry.is_block and not entry.crc:
            code = read_code(entry.text).code
            if code.q == 2 and code.entered_states <= MOST_STATES and code.outputs <= MOST_OUTPUTS:
                encoders.setdefault(code, entry)
    return encoders


@cache
def _in_both_directions() -> list[Variant]:
    """Return the library's encoders without their inversions, and then the same reversed in time."""
    forwards = [Variant(replace(code, inverted=()), 0, entry.title) for code, entry in library_encoders().items()]
    return forwards + [Variant(time_reversed(variant.code), 2, variant.title) for variant in forwards]


def _reordered(variant: Variant, order: tuple[int, ...]) -> Variant:
    """Return the variant whose outputs are those listed in `order`. A puncturing pattern follows its outputs."""
    code = variant.code
    generator = tuple(tuple(row[j] for j in order) for row in code.generator)
    pattern = tuple(code.puncture[j] for j in order) if code.puncture else None
    remoteness = variant.remoteness + (order != tuple(sorted(order)))
    return Variant(replace(code, generator=generator, puncture=pattern), remoteness, variant.title)


def _with_one_check() -> Iterator[Variant]:
    """Yield every variant that has n − k = 1 or is punctured, and each pattern on the mothers that it fits."""
    variants = [
        _reordered(variant, order)
        for variant in _in_both_directions()
        if variant.code.puncture or variant.code.n == variant.code.k + 1
        for order in permutations(range(variant.code.outputs))
    ]
    yield from variants
    patterns: dict[Pattern, None] = dict.fromkeys(code.puncture for code in library_encoders() if code.puncture)
    changed_patterns = dict.fromkeys(variant.code.puncture for variant in variants if variant.code.puncture)
    own_mothers = {variant.code.generator for variant in variants if variant.code.puncture}
    for mother in variants:
        if mother.code.puncture or mother.code.k > 1:
            continue
        is_own = mother.code.generator in own_mothers
        remoteness = mother.remoteness + (1 if is_own else _FOREIGN_PATTERN)
        for pattern in patterns:
            if len(pattern) == mother.code.outputs:
                yield Variant(replace(mother.code, puncture=pattern), remoteness, mother.title)
        if is_own:  # the generators may be reordered or reversed while the pattern is changed in another way
            for pattern in changed_patterns:
                yield Variant(replace(mother.code, puncture=pattern), remoteness + _FOREIGN_PATTERN, mother.title)


def _first_check(code: Code) -> Check | None:
    """Return the check that ends soonest, shifted to begin at the place 0, or None if it is too long.

    Each symbol is a sum of inputs, held as the bits of an integer. Gaussian elimination finds the first symbol that
    depends on earlier ones. This is far quicker than computing the dual, which matters for hundreds of variants.
    """
    inputs = len(code.generator)
    columns = [
        sum(
            tap << (code.memory - delay) * inputs + i
            for i, row in enumerate(code.generator)
            for delay, tap in enumerate(row[j])
        )
        for j in range(code.outputs)
    ]
    sent = code.sent
    pivots: dict[int, tuple[int, int]] = {}  # by the highest input: a sum of inputs, and the places that add up to it
    for place in range(_LONGEST_CHECK):
        step, output = sent[place % len(sent)]
        symbol = columns[output] << (place // len(sent) * code.period + step) * inputs
        places = 1 << place
        while symbol.bit_length() in pivots:
            pivot, its_places = pivots[symbol.bit_length()]
            symbol ^= pivot
            places ^= its_places
        if not symbol:
            check = [i for i in range(place + 1) if places >> i & 1]
            return tuple(i - check[0] for i in check)
        pivots[symbol.bit_length()] = (symbol, places)
    return None


@cache
def listed_checks(is_thorough: bool) -> dict[tuple[int, Check], list[Variant]]:
    """Return the variants that obey each check, keyed by (n, check).

    Patterns on other mothers than their own are many and rare, so they are included only if `is_thorough`.
    """
    listed: dict[tuple[int, Check], list[Variant]] = {}
    for variant in _with_one_check():
        is_wanted = is_thorough or variant.remoteness < _FOREIGN_PATTERN
        if is_wanted and (check := _first_check(feedforward(variant.code))):
            listed.setdefault((variant.code.n, check), []).append(variant)
    return listed


def variants_of(code: Code) -> list[Variant]:
    """Return the unpunctured variants that generate the same code as this minimal encoder."""
    variants = []
    for known in _in_both_directions():
        shape = (known.code.k, known.code.n, known.code.entered_states)
        if not known.code.puncture and shape == (code.k, code.n, code.entered_states):
            order = _order_within(known.code, code)
            if order:
                variants.append(_reordered(known, order))
    return variants


def _order_within(known: Code, code: Code) -> tuple[int, ...] | None:
    """Return the first order of the outputs of `known` in which its words obey the checks of `code`, or None.

    The condition is G(D)·H(1/D)ᵀ = 0. The matrix is a sum over the outputs, so each pairing of a column of G with a
    column of H is multiplied only once, and its products are kept side by side in an integer.
    """
    checks = checks_of(code)
    last = max(check[-1] for check in checks) // code.n
    products = [[0] * code.n for _ in range(code.n)]
    pairs = [(row, check) for row in known.generator for check in checks]
    for number, (row, check) in enumerate(pairs):
        for output, taps in enumerate(row):
            polynomial = sum(tap << delay for delay, tap in enumerate(taps))
            for place in check:
                products[place % code.n][output] ^= polynomial << (number * _PRODUCT_BITS + last - place // code.n)
    orders = permutations(range(code.n))
    return next((order for order in orders if not reduce(xor, map(list.__getitem__, products, order))), None)


def encoders_in(segment: Segment, variants: Sequence[Variant]) -> list[Variant]:
    """Choose one of several encoders of the same stream, and invert its outputs so that the parities come out right.

    An encoder that is in the library as it stands comes first, and then the least remote with the fewest inversions.
    A demodulator may flip the sign between two bursts, so the complement is returned too if it is another code.
    """
    options: list[Variant] = []
    complements: list[Variant] = []
    for variant in {variant.code: variant for variant in sorted(variants, key=_rank, reverse=True)}.values():
        checks = checks_of(variant.code)
        signs = np.array([parity_signs(segment.bits, segment.is_new, check) for check in checks])
        window = max(best_windows(signs, variant.code.n))
        sums = signs[:, window.start + window.phase : window.stop : variant.code.n].sum(axis=1)
        parities = [int(total < 0) for total in sums]
        flipped = [(parity + len(check)) % 2 for parity, check in zip(parities, checks, strict=True)]
        options += _inversions(variant, parities)
        if flipped != parities:
            complements += _inversions(variant, flipped)
    return [min(choices, key=_rank) for choices in (options, complements) if choices]


def _rank(variant: Variant) -> tuple[int, ...]:
    """Return the key that sorts the preferred encoder first. Standards invert the later of two outputs."""
    listed = list(library_encoders())
    place = listed.index(variant.code) if variant.code in library_encoders() else len(listed)
    return place, variant.remoteness, len(variant.code.inverted), -sum(variant.code.inverted)


def _inversions(variant: Variant, parities: list[int]) -> list[Variant]:
    """Return the variant with each set of inverted outputs that gives its checks these parities."""
    checks = checks_of(variant.code)
    outputs = range(variant.code.outputs)
    subsets = [subset for size in range(len(outputs) + 1) for subset in combinations(outputs, size)]
    codes = [replace(variant.code, inverted=subset) for subset in subsets]
    return [variant._replace(code=code) for code in codes if [parity_of(code, check) for check in checks] == parities]


def unseen_inversion(code: Code) -> tuple[int, ...]:
    """Return the fewest outputs whose inversion maps the code onto itself, so that no stream reveals it."""
    linear = replace(code, inverted=())
    unseen = _inversions(Variant(linear), [0] * len(checks_of(linear)))
    return unseen[1].code.inverted if len(unseen) > 1 else ()
