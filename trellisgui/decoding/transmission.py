"""This module follows one word from the encoder through the channel to the decoder, for the decoding views.

A `Transmission` is what the user asked for, and is saved in the document. `run_decoder` carries it out, and returns a
`DecodingRun` with all that the views draw. A `Frame` (see `codes/frame.py`) says how a message lies on the encoder's
steps. A template is a frame whose length is still open, because the message or the received word will set it. A place
is an index into the codeword. Notes are routine remarks on how the input was read, and doubts are shown as warnings.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Annotated, Literal, NamedTuple

import numpy as np
from msgspec import Meta

from trellisgui.algebra.field import Matrix
from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame, sent_places
from trellisgui.codes.termination import SUBCODE
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import decode_frame, has_tie, with_contradictions_resolved
from trellisgui.decoding.encoder import Encoding, as_sent, encode_frame
from trellisgui.decoding.received import message_symbols, received_costs
from trellisgui.decoding.viterbi_record import ViterbiRecord, record_block_viterbi, record_viterbi
from trellisgui.decoding.word_trellis import WordTrellis
from trellisgui.errors import CodeError
from trellisgui.notation.words.hexadecimal import is_hexadecimal
from trellisgui.notation.words.levels import read_levels
from trellisgui.notation.words.symbols import Word, read_message, read_received

MAX_TEXT = 30_000  # characters in a message or a received word

ReceivedWord = list[float | None]  # hard symbols, or soft values ln P(0)/P(1); None is an erasure
_Natural = Annotated[int, Meta(ge=0)]

_EXAMPLE_MESSAGE = (1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 1, 0)  # repeated or cut to the length that is needed
_FEW_STATES = 16  # up to this size, a trellis gets a short example that can be followed by hand
_SHORT_EXAMPLE_STEPS = 5
_MERGING_DEPTH = 5  # survivors have usually merged after this many times the memory
# Each pattern gives the places of the example's errors as shares of the word's length. They are tried in turn.
_EXAMPLE_ERRORS = ((0.15, 0.6), (0.25, 0.75), (0.0, 0.5), (0.3,), (0.15,), (0.5,), (0.0,))


@dataclass(frozen=True)
class Transmission:
    """This holds what the user entered. If there is neither a message nor a received word, an example is sent."""

    message: Annotated[str, Meta(max_length=MAX_TEXT)] = ""
    received: Annotated[str, Meta(max_length=MAX_TEXT)] = ""  # a pasted word, decoded in place of the noisy codeword
    noise: Literal["none", "errors", "erasures", "gaussian"] = "none"  # the random noise to put on the codeword
    seed: _Natural = 0
    # Each change by hand is (place, symbol to add there). The symbol 0 stands for erasing the place.
    changes: tuple[tuple[_Natural, _Natural], ...] = ()
    # How far the display has got: it counts the forward steps and then those of the traceback. None is the end.
    step: _Natural | None = None
    # "A:B" says that A is a sure 0 and B a sure 1 in a pasted word of soft values. Empty stands for ln P(0)/P(1).
    levels: Annotated[str, Meta(max_length=100)] = ""

    @property
    def is_example(self) -> bool:
        """Tell whether the user has given neither a message nor a received word."""
        return not self.message.strip() and not self.received.strip()

    @property
    def has_example_errors(self) -> bool:
        """Tell whether the example comes with errors. The window sets a new seed when noise is chosen."""
        return self.is_example and self.noise == "none" and self.seed == 0

    @property
    def is_bare_message(self) -> bool:
        """Tell whether the user has typed a message, and has chosen nothing about what is received."""
        return bool(self.message.strip()) and replace(self, message="", step=None, levels="") == Transmission()


class DecodedEvent(NamedTuple):
    """This is an error event of the decoder: a stretch in which the decoded path differs from the sent one."""

    first: int  # the time at which the paths part
    last: int  # the time at which they meet again, or the word ends
    weight: int  # the number of codeword symbols in which they differ


@dataclass(frozen=True, eq=False)
class Reception:
    """A Reception holds what was sent and what was received."""

    frame: Frame
    sent: Encoding | None  # None if a word was pasted without a message that fits it
    received: ReceivedWord
    is_soft: bool
    costs: Reals  # [place, symbol]: the cost of supposing that this symbol was sent
    notes: tuple[str, ...]
    doubts: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class DecodedWord(Reception):
    """A DecodedWord adds the decoder's result to a Reception."""

    inputs: Matrix  # [tick, input]: what the encoder takes, with any CRC and tail, to make the decoded codeword
    codeword: Matrix

    @property
    def message(self) -> Matrix:
        """This is the decoded message."""
        return self.inputs.ravel()[: self.frame.message_length]

    def metric_of(self, codeword: Matrix) -> float:
        """Return the sum of the costs of a codeword's symbols. For hard symbols that is its Hamming distance."""
        return float(self.costs[np.arange(len(codeword)), codeword].sum())

    @property
    def is_miscorrected(self) -> bool:
        """Tell whether the sent message is known, and another was decoded."""
        return self.sent is not None and not np.array_equal(self.inputs, self.sent.inputs)

    def is_wrong(self, place: int) -> bool:
        """Tell whether the received value contradicts the sent symbol, or the decoded one if no message is known."""
        value = self.received[place]
        if value is None:
            return False
        codeword = self.sent.codeword if self.sent else self.codeword
        hard_decision = int(value < 0) if self.is_soft else value
        return bool(hard_decision != codeword[place])


@dataclass(frozen=True, eq=False)
class DecodingRun(DecodedWord):
    """A DecodingRun adds the record of the Viterbi algorithm to a DecodedWord."""

    history: ViterbiRecord

    @property
    def trellis(self) -> WordTrellis:
        return self.history.trellis

    @cached_property
    def sent_states(self) -> list[int]:
        """These are the states of the sent path at each time. There are none if the sent message is unknown."""
        if not self.sent:
            return []
        start = int(self.sent.start @ self.frame.code.q ** np.arange(len(self.sent.start)))
        return self.trellis.states_of(self.trellis.path_of(start, self.sent.inputs))

    def events(self) -> list[DecodedEvent]:
        """Return the decoder's error events in order of time. Without a sent message there are none."""
        if not self.sent:
            return []
        states = self.history.states
        starts = self.trellis.starts
        symbol_differs = self.codeword != self.sent.codeword
        input_differs = (self.trellis.step_inputs(self.inputs) != self.trellis.step_inputs(self.sent.inputs)).any(
            axis=1
        )
        events = []
        first = None
        for step in range(self.trellis.steps):
            if first is None and (input_differs[step] or states[step] != self.sent_states[step]):
                first = step
            time = step + 1
            if first is not None and (states[time] == self.sent_states[time] or time == self.trellis.steps):
                weight = int(symbol_differs[starts[first] : starts[time]].sum())
                events.append(DecodedEvent(first, time, weight))
                first = None
        return events


def _with_gaussian_noise(frame: Frame, codeword: Matrix, ebn0_db: int, random: np.random.Generator) -> ReceivedWord:
    """Return the soft values, rounded to one decimal, of the codeword after a Gaussian channel.

    The bits 0 and 1 are sent as +1 and −1. At the rate R the noise has the variance σ² = 1/(2R·Eb/N₀), and a received
    y has the soft value 2y/σ².
    """
    code = frame.code
    if code.q != 2:
        raise CodeError(f"Gaussian noise needs a binary code, and this one is over {code.field}. Draw errors.")
    variance = len(codeword) / (2 * frame.message_length * 10 ** (ebn0_db / 10))
    values = 1 - 2.0 * codeword + random.normal(0, variance**0.5, len(codeword))
    return list((2 * values / variance).round(1).tolist())


def _with_noise(transmission: Transmission, frame: Frame, codeword: Matrix, percent: int, ebn0_db: int) -> ReceivedWord:
    """Return the codeword after the transmission's noise.

    Errors and erasures hit each symbol with a chance of `percent` %. If no symbol is hit, one is hit at random, so that
    there is something to see.
    """
    random = np.random.default_rng(transmission.seed)
    if transmission.noise == "gaussian":
        return _with_gaussian_noise(frame, codeword, ebn0_db, random)
    word: ReceivedWord = codeword.tolist()
    if transmission.noise == "none":
        return word
    draws = random.random(len(codeword))
    is_hit = draws < percent / 100
    is_hit[draws.argmin()] = True
    errors = random.integers(1, frame.code.q, len(codeword), np.uint8)
    wrong_symbols = frame.code.field.add(codeword, errors).tolist()
    for place in np.flatnonzero(is_hit):
        word[place] = wrong_symbols[place] if transmission.noise == "errors" else None
    return word


def correctable_places(frame: Frame, sent: Encoding, work: Work, from_end: bool = False) -> list[int]:
    """Return two places, or else one, at which the decoder corrects an added 1 without a tie or the help of a CRC.

    Only the patterns in _EXAMPLE_ERRORS are tried, and a code that corrects none of them gets no places. With
    `from_end`, the patterns are laid on the word from its end backwards.
    """
    frame = replace(frame, crc=None)
    for shares in _EXAMPLE_ERRORS:
        places = sorted({int(share * len(sent.codeword)) for share in shares})
        if from_end:
            places = sorted(len(sent.codeword) - 1 - place for place in places)
        costs = received_costs(_with_errors_at(places, frame, sent), frame.code.q, False, work).costs
        decoded = decode_frame(frame, costs, work)
        if np.array_equal(decoded.codeword, sent.codeword) and not has_tie(frame, costs, decoded, work):
            return places
    return []


def _with_errors_at(places: list[int], frame: Frame, sent: Encoding) -> ReceivedWord:
    """Return the codeword with 1 added at each of these places."""
    word: ReceivedWord = sent.codeword.tolist()
    for place in places:
        word[place] = int(frame.code.field.sums[sent.codeword[place], 1])
    return word


def _apply_changes(word: ReceivedWord, transmission: Transmission, code: Code, is_soft: bool) -> None:
    """Make the user's changes in the word. Adding a symbol to a soft value flips its sign.

    A change is skipped if it no longer fits the word or the field, or if its place is erased.
    """
    for place, added in transmission.changes:
        if place >= len(word) or added >= code.q or (value := word[place]) is None:
            continue
        if added == 0:
            word[place] = None
        elif is_soft:
            word[place] = -value
        else:
            word[place] = int(code.field.sums[int(value), added])


def example_message(template: Frame, pattern: Sequence[int] = _EXAMPLE_MESSAGE) -> tuple[int, ...]:
    """Return an example message that repeats the pattern, and together with its CRC fills whole steps.

    It is short for a small trellis. For a larger one, it is long enough that the survivors usually merge. For a
    block code it is one block.
    """
    code = template.code
    steps = _SHORT_EXAMPLE_STEPS
    if code.is_block:
        steps = 1
    elif code.entered_states > _FEW_STATES:
        steps = _MERGING_DEPTH * code.memory + 1
    length = steps * template.inputs + -template.check_bits % template.inputs
    return tuple(pattern[i % len(pattern)] for i in range(length))


def encode_text(template: Frame, text: str, work: Work) -> tuple[Frame, Encoding]:
    """Read and encode a message, and return its frame and its encoding. An empty text stands for an example."""
    q = template.code.q
    symbols = read_message(text, q).values or example_message(template)
    frame = template.for_message(len(symbols))
    return frame, encode_frame(frame, message_symbols(symbols, q, work))


@lru_cache(maxsize=4)  # the window asks at every change
def holds_soft_values(text: str) -> bool:
    """Tell whether a pasted binary word is numbers other than bits, such as -0.8 or 255, so that levels apply to it."""
    try:
        return read_received(text, 2).is_soft
    except CodeError:
        pass
    try:
        return len(read_received(text, 2, is_soft=True).values) > 1
    except CodeError:
        return False


def read_pasted(transmission: Transmission, q: int) -> Word:
    """Read the pasted word. Its levels are ignored while it holds only symbols."""
    has_levels = transmission.levels and q == 2 and holds_soft_values(transmission.received)
    return read_received(transmission.received, q, levels=read_levels(transmission.levels) if has_levels else None)


def _is_padded(word: ReceivedWord, length: int) -> bool:
    """Tell whether the word is `length` bits followed by fewer than 8 zeros, as in padding to whole hex digits."""
    return 0 < len(word) - length < 8 and all(bit == 0 for bit in word[length:])


def pasted_without_padding(template: Frame, transmission: Transmission, work: Work) -> Word:
    """Read the pasted word, without the zeros that a typed message shows to be padding of its hexadecimal."""
    pasted = read_pasted(transmission, template.code.q)
    if transmission.message.strip() and is_hexadecimal(transmission.received) and not template.has_free_start:
        length = len(encode_text(template, transmission.message, work)[1].codeword)
        if _is_padded(list(pasted.values), length):
            return pasted._replace(values=pasted.values[:length])
    return pasted


def _fit_pasted_word(
    template: Frame, word: ReceivedWord, sent: Encoding | None, may_be_padded: bool
) -> tuple[Frame, ReceivedWord, Encoding | None, list[str]]:
    """Find the frame that has the length of a pasted word.

    Return that frame, the word without padding, `sent` if it has the same length and otherwise None, and any doubts.
    """
    code = template.code
    doubts = []
    if sent and may_be_padded and _is_padded(word, len(sent.codeword)):
        doubts.append(f"The last {len(word) - len(sent.codeword)} received bits are taken as padding.")
        word = word[: len(sent.codeword)]
    try:
        frame = template.for_received(len(word))
    except CodeError as error:
        raise CodeError(f"{error} The message makes {len(sent.codeword):,}." if sent else str(error)) from None
    if sent and sent.inputs.shape[0] != frame.steps:
        doubt = f"The message makes {len(sent.codeword):,} symbols, not {len(word):,}, so it is not compared."
        length_with_tail = sent_places(code, sent.inputs.shape[0] + code.memory).sum()
        if template.termination != SUBCODE and len(word) == length_with_tail:
            doubt += " Choose zero-tail, and the lengths agree."
        return frame, word, None, [*doubts, doubt]
    return frame, word, sent, doubts


def _receive(template: Frame, transmission: Transmission, percent: int, ebn0_db: int, work: Work) -> Reception:
    """Encode the message and add noise to its codeword, or take the pasted word instead."""
    code = template.code
    is_pasted = bool(transmission.received.strip())
    message = read_message(transmission.message, code.q)
    notes = list(message.notes)
    doubts = list(message.doubts)
    sent: Encoding | None = None
    if is_pasted:
        if transmission.message.strip() and template.has_free_start:
            notes.append("The message is not compared, since it does not fix the state in which the word starts.")
        elif transmission.message.strip():
            _, sent = encode_text(template, transmission.message, work)
        pasted = read_pasted(transmission, code.q)
        may_be_padded = is_hexadecimal(transmission.received)
        frame, word, sent, length_doubts = _fit_pasted_word(template, list(pasted.values), sent, may_be_padded)
        is_soft = pasted.is_soft
        notes += pasted.notes
        doubts += [*pasted.doubts, *length_doubts]
    else:
        frame, sent = encode_text(template, transmission.message, work)
        if transmission.has_example_errors:
            word = _with_errors_at(correctable_places(frame, sent, work), frame, sent)
        else:
            word = _with_noise(transmission, frame, sent.codeword, percent, ebn0_db)
        is_soft = transmission.noise == "gaussian"
    _apply_changes(word, transmission, code, is_soft)
    received = with_contradictions_resolved(frame, received_costs(word, code.q, is_soft, work), work)
    if is_pasted:  # drawn noise is known to have the right levels, even if all its values happen to be positive
        doubts += received.doubts
    return Reception(frame, sent, word, is_soft, received.costs, tuple(notes), tuple(doubts))


def decode_word(
    template: Frame, transmission: Transmission, percent: int, ebn0_db: int, must_pass_crc: bool, work: Work
) -> DecodedWord:
    """Do what `run_decoder` does, but keep no metrics, so that a far larger trellis can be decoded."""
    reception = _receive(template, transmission, percent, ebn0_db, work)
    frame = reception.frame if must_pass_crc else replace(reception.frame, crc=None)
    encoding = encode_frame(frame, np.array(decode_frame(frame, reception.costs, work).message, np.uint8))
    return DecodedWord(**vars(reception), inputs=encoding.inputs, codeword=encoding.codeword)


def run_decoder(
    template: Frame, transmission: Transmission, percent: int, ebn0_db: int, must_pass_crc: bool, work: Work
) -> DecodingRun:
    """Encode the message, add noise to its codeword or take the pasted word instead, and decode.

    `percent` is the chance of an error or an erasure in each symbol, and `ebn0_db` sets the level of Gaussian noise.
    With `must_pass_crc`, the decoded path is the likeliest that passes the CRC, rather than the likeliest of all. The
    record of a block code always follows the likeliest of all.
    """
    if template.code.is_block:
        word = decode_word(template, transmission, percent, ebn0_db, False, work)
        return DecodingRun(**vars(word), history=record_block_viterbi(word.frame, word.costs, word.inputs, work))
    reception = _receive(template, transmission, percent, ebn0_db, work)
    history = record_viterbi(reception.frame, reception.costs, must_pass_crc, work)
    tables = history.trellis.tables(0)
    inputs = tables.input_words[tables.inputs.ravel()[history.path]]
    codeword = as_sent(reception.frame, tables.output_words[tables.labels.ravel()[history.path]])
    return DecodingRun(**vars(reception), inputs=inputs, codeword=codeword, history=history)
