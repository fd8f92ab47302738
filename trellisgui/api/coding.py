"""The public functions in this module encode a message, decode a received word, and estimate how often that fails."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from trellisgui.api.arguments import as_block, as_code, as_crc, as_real, new_work
from trellisgui.codes.code import Code
from trellisgui.codes.faults import doubts_about_encoder
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import termination_named
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import Decoded, frame_posteriors, with_contradictions_resolved
from trellisgui.decoding.encoder import encode_frame
from trellisgui.decoding.misfit_advice import Adviser, python_warning
from trellisgui.decoding.received import message_symbols, received_costs
from trellisgui.errors import CodeError, excerpt, refusing_without_memory, warn, whole_number
from trellisgui.simulation.channel import CHANNEL_KEYWORDS, Channel
from trellisgui.simulation.decoder import Decoder
from trellisgui.simulation.experiment import MAX_SEED, experiment_for
from trellisgui.simulation.tally import FINEST_PRECISION, ErrorRate

_MOST_TRIALS = 10**15


@refusing_without_memory
def encode(code: Code, message: Sequence[int], termination: str = "subcode", crc: str | None = None) -> tuple[int, ...]:
    """Encode a message with the encoder as it was entered.

    The codeword is v(D) = u(D) G(D), with the outputs of each step in their order. A puncturing pattern starts at the
    first step and continues through the tail. Inverted outputs are sent inverted.

    Parameters
    ----------
    code : Code
        The encoder, from `parse_code` or `load_code`.
    message : sequence of int
        Symbols from 0 to q − 1, in the order in which they enter. With the CRC's check bits, they must fill a whole
        number of the encoder's steps.
    termination : {"subcode", "truncated", "tail-biting"}, default "subcode"
        ``"subcode"``, or ``"zero-tail"``, appends the steps that bring the encoder back to state zero.
        ``"truncated"`` stops with the message. ``"tail-biting"`` starts in the state where the encoder will end.
    crc : str, optional
        An outer CRC: a polynomial with its leading term, such as ``"0x11021"``; a name, such as
        ``"CRC-16/IBM-3740"``; or parameters, such as ``"width=16 poly=0x1021 init=0xffff xorout=0"``. Its check bits
        are appended to the message, highest power first. The message is in the order sent, so for a reflected CRC
        give each byte lowest bit first. The code must be binary and not truncated.

    Returns
    -------
    tuple of int
        The symbols that are sent.

    Raises
    ------
    CodeError
        If the message has a wrong symbol or a length that does not fit, or if an encoder with feedback has no
        tail-biting start state at this length. The error suggests a remedy.

    Warns
    -----
    ReadingWarning
        If the CRC may lack its leading term.

    Examples
    --------
    >>> from trellisgui import encode, parse_code
    >>> encode(parse_code("(5, 7)"), [1, 0, 1])
    (1, 1, 0, 1, 0, 0, 0, 1, 1, 1)
    """
    frame = _frame(code, termination, crc)
    symbols = message_symbols(message, code.q, new_work())
    return tuple(encode_frame(frame.for_message(len(symbols)), symbols).codeword.tolist())


@refusing_without_memory
def decode(
    code: Code,
    received: Sequence[float | None],
    termination: str = "subcode",
    crc: str | None = None,
    soft: bool = False,
) -> Decoded:
    """Find the most likely message for a received word, by the Viterbi algorithm.

    With hard symbols, this is the codeword at the least Hamming distance. With soft values L_i, it is the codeword c
    with the least sum Σ c_i L_i. The decision is exactly maximum likelihood, also for tail-biting and with a CRC. Of
    equally likely codewords, the same one is always returned.

    A code with too many states for that, such as WSPR's, is decoded by a sequential decoder, the stack algorithm. This
    happens from 2¹⁶ states on, if the Viterbi algorithm would pass the memory budget or take more than ten minutes.
    The word must be zero-tail or truncated. A sequential decoder is not maximum likelihood. It gives up on a very
    noisy word, and on one whose best codeword fits little better than one would fit noise.

    A block code, whose generator G is constant, is decoded on its minimal trellis. The word may hold several blocks,
    and the message of each is the u for which u·G is its codeword. The termination then makes no difference.

    Parameters
    ----------
    code : Code
        The encoder that sent the word.
    received : sequence of int, float or None
        One value for each symbol that was sent, so none for a punctured place. None, or a masked entry of a numpy
        array, is an erasure. The length of the word sets the length of the block.
    termination : {"subcode", "truncated", "tail-biting", "projection", "reverse-truncated"}, default "subcode"
        How the message was encoded, as in `encode`. ``"projection"`` is a stretch of a stream, which starts and ends
        in any state, and its message is the inputs of all its steps. ``"reverse-truncated"`` starts in any state and
        ends with a zero tail. A stretch must begin with the first symbol of a step, and of any puncturing pattern.
    crc : str, optional
        The outer CRC, as in `encode`. The result is then the most likely codeword that passes it.
    soft : bool, default False
        Take the values as log-likelihood ratios ln P(0)/P(1), or as any positive multiple of them. A positive value
        favours 0, and an infinite one marks a known bit. The code must be binary.

    Returns
    -------
    Decoded
        It has the ``message``, without check bits or tail, and the ``codeword`` that this message is sent as.

    Raises
    ------
    CodeError
        If no codeword has this length, a value is invalid, or the trellis needs more memory than the budget. With a
        long CRC and a very noisy word, the search for a codeword that passes may also be given up, and so may that
        of the sequential decoder.

    Warns
    -----
    ReadingWarning
        If the soft values seem to be unsigned levels such as 0 and 255, or if no codeword agrees with all the infinite
        or huge ones, so that these have to be scaled down. Also if the word fits much better with another sign, order,
        shift or termination, or is surely a codeword that fails only its CRC. The warning says what to pass instead.

    Examples
    --------
    >>> from trellisgui import decode, parse_code
    >>> code = parse_code("(5, 7)")
    >>> decode(code, [1, 1, 0, None, 0, 1, 0, 1, 1, 1]).message
    (1, 0, 1)
    >>> decode(code, [-2.1, -1.8, 1.9, -2.2, 1.5, -0.3, 1.1, -2.0, -1.4, -0.9], soft=True).message
    (1, 0, 1)
    """
    frame = _frame(code, termination, crc)
    if not isinstance(soft, bool | np.bool_ | int):
        raise CodeError(f"soft is True or False, not {excerpt(repr(soft))}.")
    work = new_work()
    frame, costs = _frame_and_costs(frame, received, bool(soft), work)
    return _adviser(bool(soft), work).decode(frame, costs)


@refusing_without_memory
def posteriors(code: Code, llrs: Sequence[float | None], termination: str = "subcode") -> tuple[float, ...]:
    """Compute the posterior log-likelihood ratio of each message bit, by the BCJR algorithm.

    The result for bit i is ln P(u_i = 0 | y) / P(u_i = 1 | y), for a received word y and equally likely messages. It
    is exact: no max-log approximation is made, and a tail-biting word is summed over all its start states.

    Parameters
    ----------
    code : Code
        The binary encoder that sent the word.
    llrs : sequence of float or None
        The channel's log-likelihood ratio ln P(y | 0) / P(y | 1) for each bit that was sent. Their scale matters
        here. If 0 is sent as +1 in Gaussian noise of variance σ², the ratio is 2y/σ². None is an erasure.
    termination : {"subcode", "truncated", "tail-biting", "projection", "reverse-truncated"}, default "subcode"
        How the word starts and ends, as in `decode`. If it may start in any state, all are equally likely.

    Returns
    -------
    tuple of float
        One ratio for each message bit, in natural logarithms. A positive one favours 0.

    Raises
    ------
    CodeError
        If the code is not binary, no codeword has this length, or the trellis needs more memory than the budget.

    Warns
    -----
    ReadingWarning
        If the values seem to be unsigned levels such as 0 and 255, or if no codeword agrees with all the infinite or
        huge ones, so that these have to be scaled down. Also if the word fits much better under another convention, as
        in `decode`.

    Examples
    --------
    The repetition code adds the ratios of its two copies:

    >>> from trellisgui import parse_code, posteriors
    >>> posteriors(parse_code("[1, 1]"), [1.5, -0.5])
    (1.0,)
    """
    work = new_work()
    frame, costs = _frame_and_costs(_frame(code, termination, crc=None), llrs, is_soft=True, work=work)
    log_ratios = frame_posteriors(frame, costs, work)
    _adviser(is_soft=True, work=work).judge(frame, costs)
    return log_ratios


@refusing_without_memory
def error_rate(
    code: Code,
    N: int,
    termination: str = "tail-biting",
    *,
    ebn0: float | None = None,
    crossover: float | None = None,
    erasure: float | None = None,
    crc: str | None = None,
    precision: float = 0.05,
    trials: int | None = None,
    seed: int = 0,
    as_entered: bool = False,
    soft_bits: int | None = None,
    traceback: int | None = None,
    traceback_from: str = "best",
) -> ErrorRate:
    """Estimate the block and bit error rates of maximum-likelihood decoding, or of a practical decoder, by trials.

    There are two unbiased estimators, and unless `trials` is given, the one that seems quicker is chosen. One sends
    words through noise and counts the errors. The other samples the terms of the union bound (Karp and Luby's method),
    and needs about as few trials at a very low rate as at a moderate one. Ties are broken at random. Give exactly one
    of `ebn0`, `crossover` and `erasure`.

    `soft_bits` and `traceback` describe a practical Viterbi decoder. Its errors are always counted, on random messages,
    so a very low rate takes long. One seed gives the same messages and noise to all practical decoders.

    Parameters
    ----------
    code : Code
        The convolutional code, or a block code.
    N : int
        The number of trellis sections in a block, with the tail and any check bits. For a block code, give 1: a larger
        N joins so many codewords into one block.
    termination : str, default "tail-biting"
        ``"tail-biting"``, ``"subcode"``, ``"truncated"``, ``"reverse-truncated"`` or ``"projection"``, as in
        `weight_enumerator`.
    ebn0 : float, optional
        Eb/N₀ in dB, for binary antipodal signals in Gaussian noise. Eb is the energy for each message bit, so the tail
        and the CRC count as overhead.
    crossover : float, optional
        The probability that a symmetric channel turns a symbol into another.
    erasure : float, optional
        The probability that an erasure channel erases a symbol.
    crc : str, optional
        An outer CRC with its leading term, such as ``"0x11021"``.
    precision : float, default 0.05
        Run until the 95 % interval of the block error rate reaches about this share of the rate to either side. It
        is from 0.0001 to 1.
    trials : int, optional
        Count the errors in exactly this many blocks, whatever precision that gives.
    seed : int, default 0
        The seed of the noise. One seed gives the same result on any number of cores.
    as_entered : bool, default False
        Simulate the encoder as it was entered, even if it is not minimal.
    soft_bits : int, optional
        Quantise the Gaussian channel's values to this many bits, from 1 (hard decisions) to 8. The quantiser is
        uniform, has a threshold at zero, and takes the step that gives the greatest cutoff rate at this noise.
    traceback : int, optional
        The depth D, in steps of the encoder: the input of step t is decided once step t + D − 1 has been received. The
        last D steps are decided from the end of the block. A tail-biting block has no end, so the decoder goes round
        it, beginning D steps early with equal metrics. A block code, or a code with a CRC, takes no traceback.
    traceback_from : {"best", "zero"}, default "best"
        Trace back from the state with the best metric, or from state zero.

    Returns
    -------
    ErrorRate
        It has the estimates ``block`` and ``bit``, their 95 % intervals ``block_interval`` and ``bit_interval``, the
        number of ``trials``, and the ``method`` that was used, ``"counting"`` or ``"union"``.

    Raises
    ------
    CodeError
        If an argument is invalid, the block holds only the zero word, or the work would need more memory than the
        budget. It is also raised if the rate is too small for a float, or if the search for a codeword that passes the
        CRC is given up.

    Warns
    -----
    ReadingWarning
        If the entered encoder is replaced by a minimal one that maps inputs to outputs differently, or if the CRC may
        lack its leading term.

    Examples
    --------
    >>> from trellisgui import error_rate, parse_code
    >>> rates = error_rate(parse_code("(5, 7)"), 16, ebn0=10)
    >>> f"{rates.block:.0e}", rates.method
    ('1e-11', 'union')
    """
    from trellisgui.simulation.runs import last_tally  # here, because it loads numba

    block = as_block(code, N, termination, crc, as_entered)
    channel = _channel({"ebn0": ebn0, "crossover": crossover, "erasure": erasure})
    decoder = Decoder(soft_bits, traceback, traceback_from)
    precision = as_real("precision", precision)
    if not FINEST_PRECISION <= precision <= 1:
        raise CodeError(f"precision is a share of the rate, from {FINEST_PRECISION:g} to 1, not {precision:g}.")
    if trials is not None:
        trials = whole_number("trials", trials, 1, _MOST_TRIALS)
    doubts = doubts_about_encoder(code, block.is_entered)
    warn(f"{doubt} Pass as_entered=True to simulate the entered one." for doubt in doubts)
    work = new_work()
    experiment = experiment_for(block, channel, whole_number("seed", seed, 0, MAX_SEED), work, decoder)
    return last_tally(experiment, work, precision, trials).rate()


def _channel(points: dict[str, float | None]) -> Channel:
    """Return the one channel whose keyword has been given a value."""
    channels = [
        Channel(CHANNEL_KEYWORDS[key], as_real(key, point)) for key, point in points.items() if point is not None
    ]
    if len(channels) != 1:
        raise CodeError("Name one channel: ebn0 in dB, crossover or erasure.")
    return channels[0]


def _frame(code: Code, termination: str, crc: str | None) -> Frame:
    """Return a Frame, which lays out a message, its CRC and its tail on the steps. Its length is not yet set."""
    return Frame(as_code(code), termination_named(termination), as_crc(crc))


def _adviser(is_soft: bool, work: Work) -> Adviser:
    """Return an Adviser that raises a ReadingWarning for a word that fits badly, and says what to pass instead."""
    return Adviser(partial(python_warning, is_soft=is_soft), lambda doubt: warn([doubt]), work)


def _frame_and_costs(frame: Frame, word: object, is_soft: bool, work: Work) -> tuple[Frame, Reals]:
    """Check a received word, and warn if it may not mean what the caller thinks.

    Return the frame at the word's length, and the costs as an array [place in the word, symbol]. A cost is a negative
    log-likelihood, up to a scale and an offset.
    """
    received = received_costs(word, frame.code.q, is_soft, work)
    frame = _adviser(is_soft, work).frame_for(frame, received.costs)
    costs, doubts = with_contradictions_resolved(frame, received, work)
    warn(doubts)
    return frame, costs
