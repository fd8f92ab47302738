"""This module finds a code's decision depth, which is a guide to how deep a Viterbi decoder must trace back.

The decision depth is the least number of steps after which every path that has left the zero path, and has not
returned, weighs more than the free distance. With a traceback of that depth from the best state, such paths matter
less at low noise than the lightest error events do. A step is one shift of the encoder. In a punctured code a path may
leave at any phase, which is a step's place in the puncturing period.
"""

import numpy as np

from trellisgui.algebra import linear
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction
from trellisgui.codes.trellis import step_trellis
from trellisgui.computing.arrays import Integers
from trellisgui.computing.work import Work
from trellisgui.counting.least_weights import FAR

# These two keep the search well below a second, so that it never holds up a distance profile.
MAX_BRANCHES = 1 << 17  # in all the steps of one puncturing period
_MAX_VISITS = 1 << 25  # of branches, in the whole search
_VISITS_FOR_A_STEP = 1 << 11  # the overhead of one step, counted as visits


def _encoder(code: Code) -> Code | None:
    """Return the encoder whose steps are counted, or None if it has no decision depth.

    That is a minimal encoder, except that a punctured code keeps its own, since the minimal one takes a whole period
    in a step. A catastrophic encoder has endless light paths, and one without memory has nothing to trace back.
    """
    reduced = reduction(code)
    if code.puncture and reduced.is_catastrophic:
        return None
    encoder = code if code.puncture or reduced.is_minimal else reduced.minimal
    return encoder if sum(encoder.row_degrees) else None


def _branches(code: Code) -> tuple[Integers, Integers]:
    """Return the branches' weights [phase, input, state], and the states [input, state] that they lead to."""
    trellis = step_trellis(code)
    branches = linear.span(code.field, trellis.system)  # a row (outputs | next state) for each input and state
    weights = code.sent_mask.astype(np.int64) @ (branches[:, : trellis.n] != 0).T
    targets = branches[:, trellis.n :] @ code.q ** np.arange(trellis.memory, dtype=np.int64)
    return weights.reshape(-1, trellis.fan, trellis.states), targets.reshape(trellis.fan, trellis.states)


def _one_step_earlier(weights: Integers, targets: Integers, least: Integers) -> tuple[Integers, int]:
    """Put one more step in front of paths whose least weights from each [phase, state] are given.

    Return the new least weights, and the least weight of such a path that begins by leaving the zero path. The zero
    state keeps its value, which says whether a path may come back to it.
    """
    sums = weights + np.roll(least, -1, axis=0)[:, targets]
    earlier = sums.min(axis=1)
    earlier[:, 0] = least[:, 0]
    return earlier, int(sums[:, 1:, 0].min())


def decision_depth(code: Code, work: Work) -> int | None:
    """Return the decision depth in steps of the encoder, or None if there is none or the code is too large."""
    encoder = _encoder(code)
    if encoder is None:
        return None
    branches = encoder.period * encoder.q ** (sum(encoder.row_degrees) + len(encoder.generator))
    if branches > MAX_BRANCHES:
        return None
    weights, targets = _branches(encoder)
    # From each [phase, state], these are the least weights of the paths of the current length that stay away from the
    # zero state, and of the paths of at most that length that return to it.
    away = np.zeros((encoder.period, targets.shape[1]), np.int64)
    away[:, 0] = FAR
    returning = FAR - away
    for depth in range(1, _MAX_VISITS // (branches + _VISITS_FOR_A_STEP)):
        work.check()
        away, lightest_away = _one_step_earlier(weights, targets, away)
        returning, lightest_event = _one_step_earlier(weights, targets, returning)
        # Every longer error event begins with a path that is away now. So if all those are heavier than the lightest
        # event so far, that event has the free distance. Until then, some path that is away weighs no more than it.
        if lightest_away > lightest_event:
            return depth
    return None
