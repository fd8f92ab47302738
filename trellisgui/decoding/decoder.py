"""This module decodes a received word by maximum likelihood, and computes the posterior of each message bit.

A `Frame` (see `codes/frame.py`) says how a message, its CRC and its tail lie on the encoder's steps. A received word
arrives as `costs[place, symbol]` from `received.py`: the cost of supposing that this symbol was sent at this place of
the codeword. The likeliest codeword has the least total cost. The functions here check the budget of time and memory,
which a `Work` holds, call the compiled algorithms in `kernels/`, and turn their paths into messages. A path holds one
branch's index for each step (see `tables.py`). The termination's `end` is "zero" for a zero tail, "any" for truncation
and "same" for tail-biting.
"""

from dataclasses import dataclass

import numpy as np

from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.encoder import as_sent, closing_matrix
from trellisgui.decoding.received import Received, step_costs
from trellisgui.decoding.soft_values import huge_sizes, with_huge_costs_lowered
from trellisgui.decoding.tables import (
    SECONDS_PER_BRANCH,
    BranchTables,
    branch_count,
    crc_tables_of,
    decisions_for,
    state_count,
    tables_cost,
    tables_of,
)
from trellisgui.errors import CodeError

_TAIL_BITING_PASSES = 3  # the Viterbi passes that a tail-biting word is expected to need
_BCJR_PASSES = 50.0  # one run of the BCJR algorithm takes about as long as this many Viterbi passes
_DECISION_BYTES = 1  # for one state at one step
_METRIC_BYTES = 8  # for one float
_PATH_BYTES = 40  # for one step of the path and of the arrays that are made from it
_MOST_STARTS = 10**100  # a cap in the estimate of cost, so that it fits a float
_TIE_PENALTY = 1e-9  # relative to the least positive cost


@dataclass(frozen=True)
class Decoded:
    """A Decoded is the result of `decode`: the maximum-likelihood estimate of what was sent.

    Its codeword c maximises P(received word | c) over all codewords that the termination and any CRC allow. For hard
    symbols, that is a codeword at the least Hamming distance from the symbols that were not erased. For soft values
    Lᵢ = ln P(0)/P(1), it is one with the least Σ cᵢLᵢ. Of equally likely codewords, the same one is always chosen.

    Attributes
    ----------
    message : tuple of int
        The decoded message symbols, each from 0 to q − 1, without the CRC and the tail.
    codeword : tuple of int
        The symbols that `encode` sends for that message, after any puncturing and inversion. There is one for each
        received value.

    Examples
    --------
    The third bit of this word is wrong, and the decoder corrects it.

    >>> from trellisgui import decode, parse_code
    >>> decoded = decode(parse_code("(5, 7)"), [1, 1, 1, 1, 0, 0, 0, 1, 1, 1])
    >>> decoded.message
    (1, 0, 1)
    >>> decoded.codeword
    (1, 1, 0, 1, 0, 0, 0, 1, 1, 1)
    """

    message: tuple[int, ...]
    codeword: tuple[int, ...]


def tables_within_budget(frame: Frame, passes: float, bytes_per_node: int, work: Work) -> BranchTables:
    """Return the frame's branch tables, or raise an error if decoding is impossible or too costly for `work`.

    The caller will take as long as `passes` Viterbi passes, and store `bytes_per_node` for each state at each step.
    """
    code = frame.code
    bytes_per_step = bytes_per_node * state_count(code) + _METRIC_BYTES * code.outputs * code.q + _PATH_BYTES
    cost = Cost(SECONDS_PER_BRANCH * passes * frame.steps * branch_count(code), frame.steps * bytes_per_step)
    subject = f"Decoding {frame.steps:,} steps on {code.q}^{sum(code.row_degrees)} states"
    work.admit(cost.plus(tables_cost(code)), subject, "Use a shorter word, or a code of less memory.")
    if frame.termination.end == "same" and code.is_recursive:
        closing_matrix(frame)  # this raises an error unless each message has one tail-biting path
    return tables_of(code)


def list_exhausted_error(crc: Crc | None) -> CodeError:
    """Return the error to raise when the list decoder gives up.

    That decoder goes through the likeliest paths in search of the best one that passes the CRC.
    """
    from trellisgui.decoding.kernels.list_decoding import MOST_LISTED

    return CodeError(
        f"The likeliest paths all fail the CRC {crc}, and the search was given up after {MOST_LISTED:,} branches. "
        "The word is too noisy for so long a CRC, or was sent with another."
    )


def likeliest_path(frame: Frame, costs: Reals, work: Work) -> Integers:
    """Return the likeliest path that passes the frame's CRC, if it has one, as flat indices into the branch tables.

    Here the costs are indexed [step, output, symbol]. Of equally likely paths, the same one is always returned.
    """
    from trellisgui.decoding.kernels.list_decoding import best_passing
    from trellisgui.decoding.kernels.viterbi import best_path

    is_closed = frame.termination.end == "same"
    passes = _TAIL_BITING_PASSES if is_closed else 1
    bytes_per_node = 2 * _METRIC_BYTES if frame.crc else _DECISION_BYTES  # the list decoder keeps two sets of metrics
    tables = tables_within_budget(frame, passes, bytes_per_node, work)
    path = np.zeros(frame.steps, np.int64)
    if frame.crc:
        metric = best_passing(tables, crc_tables_of(frame), costs, is_closed, np.inf, path, work.stop)
        work.check()
        if not np.isfinite(metric):
            raise list_exhausted_error(frame.crc)
    else:
        starts_anywhere = is_closed
        ends_anywhere = frame.termination.end == "any"
        ends = (starts_anywhere, ends_anywhere, is_closed)
        best_path(tables, costs, frame.tail_from, ends, decisions_for(tables, frame.steps), path, work.stop)
        work.check()
    return path


def decode_frame(frame: Frame, costs: Reals, work: Work) -> Decoded:
    """Return the likeliest message and its codeword."""
    path = likeliest_path(frame, step_costs(frame, costs), work)
    tables = tables_of(frame.code)
    message = tables.input_words[tables.inputs.ravel()[path]].ravel()[: frame.message_length]
    codeword = as_sent(frame, tables.output_words[tables.labels.ravel()[path]])
    return Decoded(tuple(message.tolist()), tuple(codeword.tolist()))


def with_contradictions_resolved(frame: Frame, received: Received, work: Work) -> Received:
    """Scale down infinite or huge soft values if no codeword agrees with them all, and add a warning that says so.

    Every path would otherwise have a huge total cost, in which rounding would erase the ordinary values. A finite
    value counts as huge only if there are smaller ones, and it far outweighs them all together. `huge_sizes` gives the
    least cost of each group of huge values, in rising order. The warning is added to the `doubts`.
    """
    sizes = huge_sizes(received.costs)
    if not sizes:
        return received
    lowered = with_huge_costs_lowered(received.costs)
    codeword = decode_frame(frame, lowered, work).codeword
    contradicted = int((received.costs[np.arange(len(codeword)), codeword] >= sizes[0]).sum())
    if not contradicted:
        return received
    doubt = (
        f"No codeword agrees with all the infinite or huge soft values, and the best one contradicts {contradicted:,}. "
        "They are scaled down, so that they still outweigh any other values but do not erase them."
    )
    return Received(lowered, (*received.doubts, doubt))


def has_tie(frame: Frame, costs: Reals, decoded: Decoded, work: Work) -> bool:
    """Tell whether another codeword is as likely as the decoded one, to within a tiny tolerance.

    The word is decoded again with a tiny penalty on each decoded symbol, which lets an equally likely codeword win.
    """
    penalised = costs.copy()
    penalised[np.arange(len(costs)), decoded.codeword] += _TIE_PENALTY * costs[costs > 0].min(initial=1)
    return decode_frame(frame, penalised, work).codeword != decoded.codeword


def frame_posteriors(frame: Frame, costs: Reals, work: Work) -> tuple[float, ...]:
    """Return ln P(0)/P(1) for each message bit, given the received word. A CRC is not taken into account.

    For a tail-biting word, the BCJR algorithm runs once for each start state, and the likelihoods are added.
    """
    from trellisgui.decoding.kernels.bcjr import add_likelihoods

    starts = frame.starts
    tables = tables_within_budget(frame, _BCJR_PASSES * min(starts, _MOST_STARTS), _METRIC_BYTES, work)
    costs_by_step = step_costs(frame, costs)
    log_likelihoods = np.full((frame.steps, frame.inputs, 2), -np.inf)
    for start in range(starts):
        work.check(start / starts)
        add_likelihoods(tables, costs_by_step, frame.tail_from, start, frame.termination.end == "any", log_likelihoods)
    log_ratios = log_likelihoods[..., 0] - log_likelihoods[..., 1]
    return tuple(log_ratios.ravel()[: frame.message_length].tolist())
