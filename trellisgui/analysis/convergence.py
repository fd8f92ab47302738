"""Terminated codes as N grows: one sweep through the trellis serves every N."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trellisgui.analysis.enumerator import WeightEnumerator, dimension_of
from trellisgui.analysis.planner import codeword_counts
from trellisgui.analysis.spectrum import FreeSpectrum
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import branch_space
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.arrays import Counts
from trellisgui.computing.work import Work
from trellisgui.counting.extrapolation import settled_length
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.counting.walks import Walks


def paths_by_length(block: BlockCode, limit: int, work: Work) -> Counts:
    """[N − 1, weight]: the termination's sum over Λᴺ, for every N up to the block's."""
    space = block.space
    walks = Walks(space, section_of(space), Routes(block.termination), range(1, block.sections + 1), limit)
    return walks.count(work, "This sweep over N", "Choose a code with fewer states.")[:, 0]


def codewords_by_length(block: BlockCode, limit: int, work: Work) -> Counts:
    paths = paths_by_length(block, limit, work)
    return np.asarray(paths // paths[:, :1])


def enumerators_by_length(block: BlockCode, work: Work) -> list[WeightEnumerator]:
    """The whole enumerator for each N from 1 to the block's, at about twice the cost of the last alone."""
    found, field = [], block.code.field
    for sections, paths in enumerate(paths_by_length(block, block.length, work), 1):
        length = block.code.n * sections
        counts = codeword_counts(paths[: length + 1])
        found.append(WeightEnumerator(counts, length, dimension_of(counts, field.order), "one sweep over N"))
    return found


def _lasting_from(holds: Sequence[bool]) -> int:
    """The first N from which something holds, given that it does past the end of the list."""
    return 1 + max((length for length, held in enumerate(holds, 1) if not held), default=0)


def _settled_tail_biting(code: Code, dual: bool, limit: int, work: Work) -> Counts:
    """Long enough that each count has become a polynomial in N, so what holds at the end holds for ever."""
    length = settled_length(branch_space(code), limit)
    return codewords_by_length(BlockCode(code, length, TAIL_BITING, dual=dual), limit, work)


def exact_from(code: Code, dual: bool, spectrum: FreeSpectrum, work: Work) -> dict[int, int]:
    """For each weight d of the spectrum below 2·d_free: the first N from which tail-biting has A_d = N·N_d."""
    terms = min(spectrum.free_distance, len(spectrum.events))
    weights = range(spectrum.free_distance, spectrum.free_distance + terms)
    counts = _settled_tail_biting(code, dual, weights[-1], work)
    return {
        weight: _lasting_from([count == length * events for length, count in enumerate(counts[:, weight], 1)])
        for weight, events in zip(weights, spectrum.events, strict=False)
    }


def keeps_distance_from(code: Code, dual: bool, free_distance: int, work: Work) -> int:
    """The first N from which the tail-biting code has no nonzero word lighter than the free distance."""
    return _lasting_from([not row[1:].any() for row in _settled_tail_biting(code, dual, free_distance - 1, work)])


def parameters_by_length(block: BlockCode, guess: int, work: Work) -> list[tuple[int, int | None]]:
    """(dimension, minimum distance) for every N up to the block's. Weights are counted up to `guess` at first."""
    dimensions = block.space.dimensions(block.sections, block.termination)
    distances: list[int | None] = [None] * block.sections
    limit = guess
    while unknown := [i for i, dimension in enumerate(dimensions) if dimension and distances[i] is None]:
        for i, row in enumerate(paths_by_length(replace(block, sections=unknown[-1] + 1), limit, work)):
            distances[i] = next((weight for weight in range(1, limit + 1) if row[weight]), None)
        limit *= 2
    return list(zip(dimensions, distances, strict=True))
