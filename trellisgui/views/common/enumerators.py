"""Count the weight enumerators that the views share, and keep them in the cache.

Many views need the same enumerator: those of weights, of duality and of error rates, and the selection of a word.
They ask here, and so share one count. A maximum weight of None asks for the whole enumerator. A `Work` limits the time
and memory of a count. Too long a count raises `LongWorkError`, and too large a one `CodeError`, unless the function
says what it does instead. A `ShownCode` is one of the user's codes, or its dual.

A block is a terminated code with any outer CRC. It keeps every path if no CRC removes words from it. With a CRC, the
light words, those of low weight, can be found by listing the light words of the inner code (the block without its CRC)
and testing each. That is often far quicker than a whole count. `cached` computes a result only if it is not stored
already, and `if_cached` only looks it up.
"""

import contextlib
from collections.abc import Iterable
from dataclasses import replace

from trellisgui.analysis.convergence import enumerators_by_length
from trellisgui.analysis.enumerator import WeightEnumerator, count_codewords
from trellisgui.analysis.light_paths import next_weight_limit
from trellisgui.analysis.light_plans import crc_plans, listing_limit
from trellisgui.analysis.macwilliams import macwilliams_transform
from trellisgui.codes.block import BlockCode
from trellisgui.computing.cache import cached, if_cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.counting.costs import transform_cost
from trellisgui.counting.plans import cheapest
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.sheet import Note, warning
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.common.shown_codes import ShownCode, shown_codes
from trellisgui.views.common.summary import free_distance_if_quick

SWEPT_SECTIONS = 128  # the largest N on the window's slider

_SWEEP_SECONDS = 0.4  # the most that is spent on counting ahead for one code
_LOW_WEIGHT_SECONDS = 5.0  # the most that a count may take where the light words would do instead


def _count(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    """Count an enumerator, unless `count_ahead` has it already."""
    if max_weight is None and block.keeps_every_path and block.sections <= SWEPT_SECTIONS:
        by_length = if_cached(enumerators_by_length, replace(block, sections=SWEPT_SECTIONS))
        if by_length:
            return by_length[block.sections - 1]
    return count_codewords(block, max_weight, work, prefer_direct=True)


def count_ahead(document: Document, work: Work) -> None:
    """Count the enumerators for every N on the window's slider. A code is skipped if it has a CRC or would be slow.

    A block code has no slider, and is skipped too.
    """
    for shown_code in shown_codes(document):
        if shown_code.block.keeps_every_path and not shown_code.block.is_one_word:
            with work.time_limit(_SWEEP_SECONDS), contextlib.suppress(LongWorkError, CodeError):
                cached(enumerators_by_length, replace(shown_code.block, sections=SWEPT_SECTIONS), work=work)


def enumerator_of(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    """Return the block's enumerator up to the maximum weight."""
    if max_weight is not None and max_weight >= block.length:
        max_weight = None  # so that the whole enumerator has one key in the cache
    return cached(_count, block, max_weight, work=work)


def enumerator_up_to(block: BlockCode, weight: int, work: Work) -> WeightEnumerator:
    """Return an enumerator that reaches at least this weight. It is the whole one if that is already at hand."""
    with work.time_limit(0), contextlib.suppress(LongWorkError, CodeError):  # a count that takes time is refused
        return enumerator_of(block, None, work)
    return enumerator_of(block, weight, work)


def lightest_weight(block: BlockCode, work: Work) -> int | None:
    """Return the minimum distance without counting the heavy words, or None for the zero code."""
    limit = 2 * block.code.n  # a first guess: the greatest weight of two branches
    enumerator = enumerator_of(block, limit, work)
    while enumerator.minimum_distance is None and enumerator.dimension:
        limit = next_weight_limit(block, limit)
        enumerator = enumerator_of(block, limit, work)
    return enumerator.minimum_distance


def _at_most(weight: int, max_weight: int | None) -> int:
    """Return the weight, or the user's maximum weight if there is one and it is lower."""
    return weight if max_weight is None else min(weight, max_weight)


def _listable_weights(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    """Count a code with a CRC as far as its inner code's words can be listed and tested in a second or two."""
    return enumerator_of(block, _at_most(listing_limit(block.frame(), work), max_weight), work)


def affordable_enumerator(block: BlockCode, max_weight: int | None, work: Work) -> WeightEnumerator:
    """Return the enumerator, or only its low weights if a CRC makes the whole count slow.

    The count is cut short only if there is no maximum weight, the block is no dual, and a nonzero light word is found.
    This is for views that the low weights serve nearly as well. They report the cut through `unasked_cuts`.
    """
    if block.crc and max_weight is None and not block.dual:
        seconds = cheapest(crc_plans(block, block.length, work), work).cost.seconds
        if seconds > _LOW_WEIGHT_SECONDS:
            light = _listable_weights(block, None, work)
            if light.minimum_distance:
                return light
    return enumerator_of(block, max_weight, work)


def quick_low_weights(shown_code: ShownCode, max_weight: int | None, work: Work) -> WeightEnumerator | None:
    """Return the first few terms of an enumerator, or None if even those cannot be counted quickly."""
    block = shown_code.block
    if block.crc:
        if not block.dual:  # the dual's counts are a transform, which needs all of the code's
            with contextlib.suppress(LongWorkError, CodeError):
                return _listable_weights(block, max_weight, work)
        return None
    with work.time_limit(_LOW_WEIGHT_SECONDS):
        distance = free_distance_if_quick(shown_code.code, work, shown_code.dual) or 0
        # A word of two error events weighs at least 2·d_free, so the first limit goes just past that. The others are
        # fallbacks nearer to d_free, each tried if the count before it was refused.
        for limit in (2 * distance + 2, distance + 6, distance + 2, distance):
            with contextlib.suppress(LongWorkError, CodeError):
                return enumerator_of(block, _at_most(limit, max_weight), work)
    return None


def unasked_cuts(document: Document, enumerators: Iterable[WeightEnumerator]) -> str:
    """Write the weights, other than the user's own maximum, at which these enumerators stop, as in "12 or 14"."""
    cuts = {len(enumerator.counts) - 1 for enumerator in enumerators if not enumerator.is_whole}
    return " or ".join(str(weight) for weight in sorted(cuts) if weight != document.max_weight)


def _transform(block: BlockCode, work: Work) -> tuple[int, ...]:
    counts = enumerator_of(block, None, work).counts
    q = block.code.field.order
    work.admit(transform_cost(block.length, q), "The MacWilliams transform", "Choose a smaller N.")
    return macwilliams_transform(counts, q, work)


def transform_of(block: BlockCode, work: Work) -> tuple[int, ...]:
    """Return the MacWilliams transform of the block's whole enumerator."""
    return cached(_transform, block, work=work)


def macwilliams_note(block: BlockCode, work: Work) -> Note:
    """Say whether the transform of the block's enumerator equals a separate count of its orthogonal code.

    If either enumerator was itself obtained by the transform, the check would be circular, and the note says so.
    """
    enumerator = enumerator_of(block, None, work)
    orthogonal = enumerator_of(block.orthogonal(), None, work)
    if enumerator.is_transformed or orthogonal.is_transformed:
        return Note(rich("One side is the MacWilliams transform of the other here, so there is nothing to check."))
    if transform_of(block, work) == orthogonal.counts:
        return Note(rich("MacWilliams identity holds."), "good")
    return warning("The MacWilliams identity FAILS. Do not use these numbers; please report this code.")


def parameters(enumerator: WeightEnumerator) -> Rich:
    """Write (length, dimension, minimum distance). A count that stopped short of the distance gives a lower bound."""
    size = f"{enumerator.length}, {enumerator.dimension}"
    if enumerator.minimum_distance:
        return plain(f"({size}, {enumerator.minimum_distance})")
    if enumerator.is_whole or not enumerator.dimension:  # the zero code has no distance
        return plain(f"({size})")
    return plain(f"({size}, > {len(enumerator.counts) - 1})")
