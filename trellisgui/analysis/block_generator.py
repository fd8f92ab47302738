"""This module writes out a generator matrix of a terminated code, for lengths in the thousands.

The trellis is walked one section at a time, on bases and not on single paths. A path is "open" while its start state
or its present state still matters to the termination. Once a combination of open paths has both at zero, it is a
codeword under every termination, and it is set aside. At most two states' worth of paths are ever open.
"""

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.algebra.spans import eliminate_downwards
from trellisgui.codes.block import BlockCode
from trellisgui.codes.branch_space import BranchSpace
from trellisgui.codes.expurgation import path_basis
from trellisgui.codes.termination import Termination
from trellisgui.computing.work import Work


def spanning_words(block: BlockCode, work: Work) -> Matrix:
    """Return codewords that span the block code. They are dependent if several paths spell one word."""
    if not block.crc:
        return _words_of_paths(block.space, block.sections, block.termination, work)
    if block.dual:
        return linear.orthogonal(block.code.field, spanning_words(block.orthogonal(), work))
    return path_basis(block.frame())[1]


def _words_of_paths(space: BranchSpace, sections: int, termination: Termination, work: Work) -> Matrix:
    """Return the words of a basis of the paths that the termination allows."""
    field = space.field
    m = space.memory
    length = sections * space.width
    # An open path is a row (start state | present state | word so far).
    paths = linear.zeros(m if termination.start == "any" else 0, 2 * m + length)
    paths[:, m : 2 * m] = linear.identity(m)[: len(paths)]
    if termination.end == "same":
        paths[:, :m] = linear.identity(m)
    words = []
    for section in range(sections):
        work.check(section / sections)
        paths, finished = _extended(space, paths, section * space.width)
        words.append(finished)
    if termination.end != "any":  # without tail-biting the start state was left at zero
        mismatch = linear.difference(field, paths[:, m : 2 * m], paths[:, :m])
        paths = linear.vanishing(field, paths, mismatch)
    return np.vstack([*words, paths[:, 2 * m :]])


def _extended(space: BranchSpace, paths: Matrix, place: int) -> tuple[Matrix, Matrix]:
    """Extend open paths by the section that begins at this symbol. Return the new open paths and the finished words."""
    m = space.memory
    # The columns are (mismatch of the states that must meet | start state | next state | word). The newest rows come
    # first, so that a row is only reduced by those that begin later, and the finished words stay short.
    rows = linear.zeros(len(space.basis) + len(paths), m + paths.shape[1])
    branches = rows[: len(space.basis)]
    branches[:, :m] = space.field.negatives[space.sources]
    branches[:, 2 * m : 3 * m] = space.targets
    branches[:, 3 * m + place : 3 * m + place + space.width] = space.symbols
    earlier = rows[len(space.basis) :]
    earlier[:, :m] = paths[:, m : 2 * m]
    earlier[:, m : 2 * m] = paths[:, :m]
    earlier[:, 3 * m :] = paths[:, 2 * m :]
    pivots = eliminate_downwards(space.field, rows[:, : 3 * m + place + space.width], 3 * m)
    return rows[(m <= pivots) & (pivots < 3 * m), m:], rows[pivots == 3 * m, 3 * m :]
