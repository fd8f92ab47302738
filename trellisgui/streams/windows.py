"""This module chooses the windows into which a stream is cut, and runs the Viterbi algorithm on them.

The survivors of the Viterbi algorithm merge: some way back from the newest step they all follow the same path, and
some way on from the start they no longer depend on it (Forney, "The Viterbi algorithm", Proc. IEEE 61, 1973). So a run
of `kept` steps can be decoded alone, if `overlap` more steps are decoded on either side and then thrown away. Such a
run with its two overlaps is a window. Windows are independent, so they can fill the processor's vector lanes and all
its cores. `seams.py` checks afterwards that the overlap was long enough.

A step is one shift of the encoder before puncturing. A path has the index of one branch for each step, as
`decoding/tables.py` describes. Soft values are held as [step, output], with 0 at a punctured place.
"""

import math
from functools import cached_property

import numpy as np

from trellisgui.codes.code import Code
from trellisgui.computing.arrays import Flag, Singles
from trellisgui.computing.work import Cost
from trellisgui.decoding.encoder import as_inverted
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import BranchTables, Indices, branch_count, decisions_for, state_count, tables_of
from trellisgui.streams.kernels.in_lanes import LANE_COUNT, RENORMALISING_STEPS, decode_in_lanes
from trellisgui.streams.kernels.unrounded import decode_unrounded

# The overlap is this many times (memory + 1)/(1 − rate) steps. A traceback needs 2 or 3 such units where the signal is
# good, but in pure noise the survivors merge more slowly, and each seam that fails costs a window without lanes.
_OVERLAP_UNITS = 17
_LEAST_REDUNDANCY = 1 / 16  # stands for 1 − rate if that is smaller
_KEPT_OVERLAPS = 9  # a window keeps this many times its overlap,
_FEWEST_KEPT_OVERLAPS = 3  # or down to this many,
_DECISION_BYTES = 2**26  # if its decisions would take more bytes than this
_MOST_LANE_STATES = 2**14
_LEAST_LIMIT = 127  # lanes are used only if they can hold rounded values of this size
_PIECE_VALUES = 2**19  # a piece, which is one thread's job, has about this many values,
_PIECE_SECONDS = 0.05  # or fewer if it would take longer than this

# The model of time, for one core
_SECONDS_A_VALUE = 2e-9
_SECONDS_A_BRANCH_IN_LANES = 2.5e-11
_SECONDS_A_BRANCH_UNROUNDED = 1.2e-9
_BYTES_A_VALUE = 12  # as it was read, laid on the steps, and copied into a piece
_BYTES_A_STEP = 4  # for the path


class WindowDecoder:
    """A WindowDecoder decodes the windows of one binary code. Its sizes are known before any table is built.

    A piece is a number of windows whose kept steps follow one another, `piece_steps` in all. `lead` is the number of
    steps before a seam from which a failed seam is decoded again.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        # Any state can be reached from any other in `memory` steps, so the metrics of a step differ by at most the
        # costs of so many steps. They also drift between two renormalisations, and all that must fit 16 bits.
        self._limit = np.iinfo(np.int16).max // (code.outputs * (code.memory + RENORMALISING_STEPS + 1))
        is_one_register = len(code.generator) == 1 and 2 <= code.entered_states <= _MOST_LANE_STATES
        self.uses_lanes = is_one_register and self._limit >= _LEAST_LIMIT
        self._lanes = LANE_COUNT if self.uses_lanes else 1

        redundancy = max(1 - code.k / code.n, _LEAST_REDUNDANCY)
        self.overlap = math.ceil(_OVERLAP_UNITS * (code.memory + 1) / redundancy)
        self.lead = 2 * self.overlap
        self._decision_bytes = state_count(code) * (LANE_COUNT / 8 if self.uses_lanes else 1)  # for one step
        affordable = int(_DECISION_BYTES / self._decision_bytes / self.overlap)
        # An odd length keeps the lanes' arrays from competing for the same lines of the processor's cache.
        self.kept = self.overlap * min(_KEPT_OVERLAPS, max(_FEWEST_KEPT_OVERLAPS, affordable)) | 1

        per_branch = _SECONDS_A_BRANCH_IN_LANES if self.uses_lanes else _SECONDS_A_BRANCH_UNROUNDED
        in_window = per_branch * branch_count(code) + _SECONDS_A_VALUE * code.outputs
        self.seconds_a_step = in_window * (1 + 2 * self.overlap / self.kept)
        wanted_steps = min(_PIECE_VALUES / code.outputs, _PIECE_SECONDS / self.seconds_a_step)
        self.piece_steps = self.filled(int(wanted_steps) or 1)

    def filled(self, steps: int) -> int:
        """Round a number of steps up to whole windows, and those to a multiple of the lanes."""
        unit = self._lanes * self.kept
        return -(-steps // unit) * unit

    @property
    def piece_cost(self) -> Cost:
        """Estimate the time and memory that one core needs for one piece."""
        arrays = self.piece_steps * (_BYTES_A_STEP + _BYTES_A_VALUE * self.code.outputs)
        decisions = (self.lead + self.kept + self.overlap) * self._decision_bytes
        return Cost(self.piece_steps * self.seconds_a_step, arrays + decisions)

    @cached_property
    def tables(self) -> BranchTables:
        """Return the encoder's branch tables, with the output bits as they are sent, that is, after any inversion."""
        tables = tables_of(self.code)
        return tables._replace(output_words=as_inverted(self.code, tables.output_words))

    def sources(self, branches: Indices) -> Indices:
        """Return the states that these branches leave."""
        return self.tables.sources.ravel()[branches]

    def targets(self, branches: Indices) -> Indices:
        """Return the states that these branches enter."""
        return branches // int(self.tables.sources.shape[1])

    def unrounded_path(
        self, values: Singles, stop: Flag, start: int = ANY_STATE, end: int = ANY_STATE, tail: int = 0
    ) -> Indices:
        """Return the likeliest path from the state `start` to the state `end`, whose last `tail` steps are a tail."""
        path = np.zeros(len(values), np.uint32)
        decode_unrounded(self.tables, values, start, end, tail, decisions_for(self.tables, len(path)), path, stop)
        return path

    def decode_windows(self, values: Singles, path: Indices, stop: Flag) -> None:
        """Decode windows that follow one another, each from any state to any, and write their kept steps into `path`.

        The length of the path must be `filled`, and the values reach one overlap further on either side.
        """
        paths = path.reshape(-1, self.kept)
        steps = self.kept + 2 * self.overlap
        is_left = np.ones(len(paths), np.bool_)
        if self.uses_lanes:
            decode_in_lanes(self.tables, values, self.overlap, self._limit, paths, is_left)
        for window in np.flatnonzero(is_left):
            whole = self.unrounded_path(values[window * self.kept :][:steps], stop)
            paths[window] = whole[self.overlap : -self.overlap]
