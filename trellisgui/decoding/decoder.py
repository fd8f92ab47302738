"""This module decodes a received word by maximum likelihood, and computes the posterior of each message bit.

A `Frame` (see `codes/frame.py`) says how a message, its CRC and its tail lie on the encoder's steps. A received word
arrives as `costs[place, symbol]` from `received.py`: the cost of supposing that this symbol was sent at this place of
the codeword. The likeliest codeword has the least total cost. The functions here check the budget of time and memory,
which a `Work` holds, call the compiled algorithms in `kernels/`, and turn their paths into messages. A path holds one
branch's index for each step of a trellis, which is the encoder's own or a block code's minimal one (see
`trellises.py`). The termination's `end` is "zero" for a zero tail, "any" for none and "same" for tail-biting. With a
free start, as for a stretch of a stream, a path may begin in any state.

A code whose trellis is out of reach goes to the sequential decoder in `sequential/`, which is not maximum likelihood.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Integers, Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.block_posteriors import block_posteriors
from trellisgui.decoding.block_trellis import BlockTrellis
from trellisgui.decoding.encoder import as_sent, closing_matrix
from trellisgui.decoding.received import Received, step_costs
from trellisgui.decoding.sequential.decoder import MOST_FAN, can_search, decode_sequentially, finds_tie
from trellisgui.decoding.soft_values import huge_sizes, with_huge_costs_lowered
from trellisgui.decoding.tables import SECONDS_PER_BRANCH, BranchTables, decisions_for
from trellisgui.decoding.trellises import DecodingTrellis, EncoderTrellis, decoding_trellis
from trellisgui.errors import CodeError

_TAIL_BITING_PASSES = 3  # the Viterbi passes that a tail-biting word is expected to need
_UNINTERRUPTED_SECONDS = 1  # a decoding that cannot take longer than this is not worth a thread
_BCJR_PASSES = 50.0  # one run of the BCJR algorithm takes about as long as this many Viterbi passes
_DECISION_BYTES = 1  # for one state at one step
_METRIC_BYTES = 8  # for one float
_PATH_BYTES = 40  # for one step of the path and of the arrays that are made from it
_MOST_STARTS = 10**100  # a cap in the estimate of cost, so that it fits a float
_TIE_PENALTY = 1e-9  # relative to the least positive cost
_FEWEST_SEQUENTIAL_STATES = 2**16  # a smaller code is decoded by maximum likelihood or not at all
_MOST_VITERBI_SECONDS = 600  # if a larger code would need longer, it is decoded sequentially

SEQUENTIAL_NOTE = "With so many states, a sequential decoder is used. It is not maximum likelihood."


@dataclass(frozen=True)
class Decoded:
    """A Decoded is the result of `decode`: the maximum-likelihood estimate of what was sent.

    Its codeword c maximises P(received word | c) over all codewords that the termination and any CRC allow. For hard
    symbols, that is a codeword at the least Hamming distance from the symbols that were not erased. For soft values
    Lᵢ = ln P(0)/P(1), it is one with the least Σ cᵢLᵢ. Of equally likely codewords, the same one is always chosen.
    The exception is a code with so many states that `decode` uses a sequential decoder, which may miss the likeliest.

    Attributes
    ----------
    message : tuple of int
        The decoded message symbols, each from 0 to q − 1, without the CRC and the tail.
    codeword : tuple of int
        The symbols that `encode` sends for that message, after any puncturing and inversion. There is one for each
        received value. For a stretch of a stream, they are sent from the likeliest start state.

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


def _cost(trellis: DecodingTrellis, frame: Frame, passes: float, bytes_per_node: int) -> Cost:
    """Estimate the cost of so many Viterbi passes that store `bytes_per_node` for each state at each step."""
    bytes_per_step = bytes_per_node * trellis.states + _METRIC_BYTES * trellis.width * frame.code.q + _PATH_BYTES
    seconds = SECONDS_PER_BRANCH * passes * frame.steps * trellis.branches
    return Cost(seconds, frame.steps * trellis.period * bytes_per_step).plus(trellis.tables_cost)


def _path_bytes_per_node(frame: Frame) -> int:
    """Return what `likeliest_path` stores for a state at a step. With a CRC, that is two sets of metrics."""
    return 2 * _METRIC_BYTES if frame.crc else _DECISION_BYTES


def has_many_states(code: Code) -> bool:
    """Tell whether this code is so large that some of its words may be decoded sequentially."""
    return code.entered_states >= _FEWEST_SEQUENTIAL_STATES


def is_decoded_sequentially(frame: Frame, work: Work) -> bool:
    """Tell whether `decode_frame` uses the sequential decoder, since Viterbi's would pass the budget or be too slow."""
    if not has_many_states(frame.code) or not can_search(frame):
        return False
    cost = _cost(EncoderTrellis(frame.code), frame, 1, _path_bytes_per_node(frame))
    return cost.memory > work.budget or cost.seconds > _MOST_VITERBI_SECONDS


def _admit(trellis: DecodingTrellis, frame: Frame, passes: float, bytes_per_node: int, work: Work) -> None:
    """Raise an error if decoding the frame on this trellis is impossible or too costly for `work`.

    The caller will take as long as `passes` Viterbi passes, and store `bytes_per_node` for each state at each step.
    """
    remedy = trellis.remedy(frame.steps)
    if has_many_states(frame.code):
        remedy += (
            " A sequential decoder takes larger codes, but it gives only the message, and needs a zero-tail or "
            "truncated word"
        )
        remedy += "." if frame.code.q**frame.inputs <= MOST_FAN else f" and at most {MOST_FAN} branches a state."
    work.admit(_cost(trellis, frame, passes, bytes_per_node), f"Decoding {trellis.describe(frame.steps)}", remedy)
    if frame.termination.end == "same" and frame.code.is_recursive:
        closing_matrix(frame)  # this raises an error unless each message has one tail-biting path


def tables_within_budget(frame: Frame, passes: float, bytes_per_node: int, work: Work) -> BranchTables:
    """Return the branch tables of the frame's encoder, or raise an error if decoding is impossible or too costly.

    The caller will take as long as `passes` Viterbi passes, and store `bytes_per_node` for each state at each step.
    """
    trellis = EncoderTrellis(frame.code)
    _admit(trellis, frame, passes, bytes_per_node, work)
    return trellis.tables


class ListExhaustedError(CodeError):
    """The list decoder gave up. A simulation catches this, since its user gave no word that could be at fault."""


def list_exhausted_error(crc: Crc | None) -> ListExhaustedError:
    """Return the error to raise when the list decoder gives up.

    That decoder goes through the likeliest paths in search of the best one that passes the CRC.
    """
    from trellisgui.decoding.kernels.list_decoding import MOST_LISTED

    return ListExhaustedError(
        f"The likeliest paths all fail the CRC {crc}, and the search was given up after {MOST_LISTED:,} branches. "
        "The word is too noisy for so long a CRC, or was sent with another."
    )


def likeliest_path(frame: Frame, costs: Reals, work: Work, trellis: DecodingTrellis | None = None) -> Integers:
    """Return the likeliest path that passes the frame's CRC, if it has one, as flat indices into the branch tables.

    Here the costs are indexed [encoder's step, output, symbol]. The trellis is the encoder's own unless another is
    given. Of equally likely paths, the same one is always returned.
    """
    from trellisgui.decoding.kernels.list_decoding import best_passing
    from trellisgui.decoding.kernels.viterbi import best_path

    trellis = trellis or EncoderTrellis(frame.code)
    ends = trellis.ends(frame.termination)
    _, _, is_closed = ends
    passes = _TAIL_BITING_PASSES if is_closed else 1
    _admit(trellis, frame, passes, _path_bytes_per_node(frame), work)
    tables = trellis.tables
    costs = trellis.on_steps(costs)
    path = np.zeros(len(costs), np.int64)
    # A noisy tail-biting word can need a pass for every state, and the user must be able to stop that.
    most_seconds = _cost(trellis, frame, trellis.states if is_closed else 1, 0).seconds
    seconds = most_seconds if most_seconds > _UNINTERRUPTED_SECONDS else 0
    if frame.crc:
        search = partial(best_passing, tables, trellis.crc_tables(frame), costs, is_closed, np.inf, path, work.stop)
        if not np.isfinite(work.call(search, seconds)):
            raise list_exhausted_error(frame.crc)
    else:
        tail_from = frame.tail_from * trellis.period
        decisions = decisions_for(tables, len(path))
        work.call(partial(best_path, tables, costs, tail_from, ends, decisions, path, work.stop), seconds)
    return path


def _likeliest_symbols(frame: Frame, costs: Reals, work: Work) -> tuple[Matrix, Matrix]:
    """Return the encoder's inputs and outputs, each as [step, symbol], on the likeliest path for these step costs."""
    trellis = decoding_trellis(frame.code)
    steps_at_once = frame.steps
    if isinstance(trellis, BlockTrellis) and not frame.crc:  # the blocks are independent, so memory can be saved
        steps_at_once = trellis.blocks_at_once
    paths = []
    for first in range(0, frame.steps, steps_at_once):
        part = costs[first : first + steps_at_once]
        paths.append(likeliest_path(replace(frame, steps=len(part)), part, work, trellis))
    return trellis.symbols_of(np.concatenate(paths))


def decode_frame(frame: Frame, costs: Reals, work: Work) -> Decoded:
    """Return the likeliest message and its codeword, or past the reach of Viterbi's what a sequential decoder finds."""
    if is_decoded_sequentially(frame, work):
        _, inputs, codeword = decode_sequentially(frame, costs, work)
    else:
        inputs, outputs = _likeliest_symbols(frame, step_costs(frame, costs), work)
        codeword = as_sent(frame, outputs)
    message = inputs.ravel()[: frame.message_length]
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
    if is_decoded_sequentially(frame, work):
        return finds_tie(frame, costs, np.array(decoded.codeword, np.uint8), work)
    penalised = costs.copy()
    penalised[np.arange(len(costs)), decoded.codeword] += _TIE_PENALTY * costs[costs > 0].min(initial=1)
    return decode_frame(frame, penalised, work).codeword != decoded.codeword


def frame_posteriors(frame: Frame, costs: Reals, work: Work) -> tuple[float, ...]:
    """Return ln P(0)/P(1) for each message bit, given the received word. A CRC is not taken into account.

    For a tail-biting word, the BCJR algorithm runs once for each start state, and the likelihoods are added. A free
    start needs only one run. Erased steps are put before the word, as many as the longest register has cells, and the
    paths from state zero then reach all states with the same likelihood.
    """
    from trellisgui.decoding.kernels.bcjr import add_likelihoods

    trellis = decoding_trellis(frame.code)
    if isinstance(trellis, BlockTrellis):
        log_ratios = block_posteriors(trellis, step_costs(frame, costs), work)
        return tuple(log_ratios.ravel()[: frame.message_length].tolist())
    starts = frame.starts
    tables = tables_within_budget(frame, _BCJR_PASSES * min(starts, _MOST_STARTS), _METRIC_BYTES, work)
    lead = frame.code.memory if frame.has_free_start else 0
    costs_by_step = np.pad(step_costs(frame, costs), ((lead, 0), (0, 0), (0, 0)))
    log_likelihoods = np.full((lead + frame.steps, frame.inputs, 2), -np.inf)
    ends_anywhere = frame.termination.end == "any"
    for start in range(starts):
        work.check(start / starts)
        add_likelihoods(tables, costs_by_step, lead + frame.tail_from, start, ends_anywhere, log_likelihoods)
    log_ratios = log_likelihoods[lead:, :, 0] - log_likelihoods[lead:, :, 1]
    return tuple(log_ratios.ravel()[: frame.message_length].tolist())
