"""This module decodes a word sequentially, for codes such as WSPR's whose states are too many to visit.

The stack algorithm (`kernels/stack.py`) follows only the paths whose Fano metric (`metric.py`) is promising. Its work
depends on the noise and hardly on the memory. It is not maximum likelihood, and it gives up on a very noisy word.
`decoding/decoder.py` decides when to use it. A Frame says how the message, its CRC and its zero tail lie on the
encoder's steps, and `costs[place, symbol]` are the negative log-likelihoods of the received word's symbols.

An encoder with feedback divides each input u(D) by a polynomial f(D), and shifts w(D) = u(D)/f(D) into its register.
The outputs are those of a feedforward encoder for w(D), and a zero tail ends w(D) with zeros. So the search is always
for w(D), and the message is f(D)·w(D).
"""

import math

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Cost, Work
from trellisgui.decoding.encoder import Encoding, encode_frame
from trellisgui.decoding.sequential.metric import evidence, fano_gains, scaled_costs
from trellisgui.errors import CodeError

MOST_FAN = 256  # the most branches that may leave a node of the tree, since each extension tries them all
SPARE_NODES = 2**21  # the search may make so many nodes beyond its allowance for each step, in about a second
_NODES_A_BRANCH = 8  # the allowance for each step that has been reached, for each branch that leaves a node
_MOST_NODES = 2**31 - 2 * MOST_FAN  # nodes are numbered with 32 bits
_BYTES_A_NODE = 24
_BYTES_A_GAIN = 40  # with the arrays from which it is made
_SECONDS_A_NODE = 4e-7
_FALSE_ALARM = 1e-4  # a codeword is accepted if noise would fit some codeword as well with at most this chance
_TIE_PENALTY = 1e-9  # in the units of the metric


class GaveUpError(CodeError):
    """The sequential decoder has found no codeword that it can trust."""


def can_search(frame: Frame) -> bool:
    """Tell whether the frame's paths form one tree from state zero, in which few branches leave each node."""
    return frame.termination.start == "zero" and frame.code.q**frame.inputs <= MOST_FAN


def _responses(code: Code, input_words: Matrix) -> Matrix:
    """Return what each word that enters the registers adds to the outputs, as [delay, word, output]."""
    taps = np.zeros((code.memory + 1, len(code.generator), code.outputs), np.uint8)
    for i, row in enumerate(code.generator):
        for j, coefficients in enumerate(row):
            taps[: len(coefficients), i, j] = coefficients
    return np.array([linear.product(code.field, input_words, matrix) for matrix in taps], np.uint8)


def _encoder_inputs(code: Code, entering: Matrix) -> Matrix:
    """Return the inputs u(D) = f(D)·w(D) that shift the symbols `entering` into the registers, both [step, input]."""
    inputs = entering.copy()
    for i, feedback in enumerate(code.feedback):
        for delay, coefficient in enumerate(feedback[1:], 1):
            inputs[delay:, i] = code.field.add(
                inputs[delay:, i], code.field.products[coefficient, entering[:-delay, i]]
            )
    return inputs


def _admit(frame: Frame, work: Work) -> int:
    """Return the nodes that the search may make for each step, or raise an error if it is too costly for `work`."""
    nodes_a_step = min(_NODES_A_BRANCH * frame.code.q**frame.inputs, (_MOST_NODES - SPARE_NODES) // frame.steps)
    nodes = SPARE_NODES + nodes_a_step * frame.steps
    memory = _BYTES_A_NODE * nodes + _BYTES_A_GAIN * frame.steps * frame.code.outputs * frame.code.q
    subject = f"Decoding {frame.steps:,} steps sequentially"
    work.admit(Cost(_SECONDS_A_NODE * nodes, memory), subject, "Use a shorter word.")
    return int(nodes_a_step)


def _search(frame: Frame, gains: Reals, nodes_a_step: int, work: Work) -> Matrix:
    """Return the encoder's inputs [step, input] on the first path that reaches the end, or raise GaveUpError."""
    from trellisgui.decoding.sequential.kernels.stack import search_tree

    code = frame.code
    input_words = linear.span(code.field, linear.identity(frame.inputs))
    words = np.zeros(frame.steps, np.int64)
    responses = _responses(code, input_words)
    depth = search_tree(responses, code.field.sums, gains, frame.tail_from, SPARE_NODES, nodes_a_step, words, work.stop)
    work.check()
    if depth < frame.steps:
        raise _gave_up(f"after trying more than {SPARE_NODES:,} paths")
    return _encoder_inputs(code, input_words[words])


def _gave_up(reason: str) -> GaveUpError:
    return GaveUpError(
        f"The sequential decoder gave up {reason}. The word is too noisy, or was not sent with this code, "
        "from state zero and in this order. An interleaved word must first be deinterleaved."
    )


def _encoding_of(frame: Frame, inputs: Matrix) -> Encoding:
    """Encode the message that the inputs [step, input] begin with."""
    return encode_frame(frame, inputs.ravel()[: frame.message_length])


def decode_sequentially(frame: Frame, costs: Reals, work: Work) -> Encoding:
    """Return the inputs and the codeword that the stack algorithm finds, or raise GaveUpError.

    The result must pass any CRC, and fit the word far better than a codeword would fit noise. A word that is too short
    to give such evidence is accepted only if it has no error, since no codeword is then likelier.
    """
    nodes_a_step = _admit(frame, work)
    scaled = scaled_costs(frame, costs)
    inputs = _search(frame, fano_gains(frame, scaled), nodes_a_step, work)
    encoding = _encoding_of(frame, inputs)
    if not np.array_equal(encoding.inputs, inputs):  # the check bits differ from those of the message
        raise GaveUpError(
            f"The path that the sequential decoder found fails the CRC {frame.crc}. "
            "The word is too noisy, or was sent with another CRC."
        )
    has_errors = costs[np.arange(len(costs)), encoding.codeword].any()
    if has_errors and evidence(frame, scaled, encoding.codeword) < -math.log(_FALSE_ALARM):
        raise _gave_up("because the best codeword that it found fits little better than one would fit noise")
    return encoding


def finds_tie(frame: Frame, costs: Reals, codeword: Matrix, work: Work) -> bool:
    """Tell whether a second search, which avoids this codeword in every tie, finds another that is at least as likely.

    This reveals the ties that erasures leave, but like the decoder it may miss a codeword.
    """
    nodes_a_step = _admit(frame, work)
    penalties = _TIE_PENALTY * (codeword[:, None] == np.arange(frame.code.q))
    gains = fano_gains(frame, scaled_costs(frame, costs) + penalties)
    try:
        other = _encoding_of(frame, _search(frame, gains, nodes_a_step, work)).codeword
    except GaveUpError:
        return False
    places = np.flatnonzero(other != codeword)
    return len(places) > 0 and math.fsum(costs[places, other[places]]) <= math.fsum(costs[places, codeword[places]])
