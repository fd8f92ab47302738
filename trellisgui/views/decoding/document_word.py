"""Encode, disturb and decode the one word that a document holds, for the views of decoding and the window's bar.

A document's `transmission` has a message or a received word as the user typed it, the noise to draw, and the step up to
which the Viterbi algorithm has run. The word sets its own length, whatever the document's N. A step is one time unit of
the encoder; a section of a punctured code has several. `decoding/transmission.py` does the work, and this module keeps
its result in the cache.

The document holds the user's codes and settings. A frame (codes/frame.py) says how a message, its CRC and its tail lie
on the encoder's steps. N is the number of sections that the other views use. A doubt is a warning about the input.
Where the user has typed no word, the views decode a built-in example. Drawn noise is random noise that the program
adds to the codeword: symbol errors or erasures at a rate in per cent, or Gaussian noise at an Eb/N₀ in dB.
"""

import math
from collections.abc import Collection, Hashable
from dataclasses import replace

from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import Decoded, has_many_states, has_tie
from trellisgui.decoding.transmission import (
    DecodedWord,
    DecodingRun,
    decode_word,
    encode_text,
    read_pasted,
    run_decoder,
)
from trellisgui.decoding.word_trellis import most_branches, most_states
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.notation.words.hexadecimal import in_hexadecimal
from trellisgui.notation.words.symbols import read_symbols, write_symbols
from trellisgui.views.common.example_termination import as_decoded, termination_choice
from trellisgui.views.common.options import Option
from trellisgui.views.decoding.wording import hexadecimal_order, received_text

_MOST_BRANCHES = 2**20

NOISE_PERCENT = Option(
    "noise_percent",
    "Noise, %",
    "How many symbols drawn noise spoils or erases, and how many wrong ones BCJR expects",
    range(1, 100),
    10,
)
NOISE_DB = Option("noise_db", "Noise, dB", "The Eb/N₀ of drawn Gaussian noise", range(-10, 21), 3)
WORDS = {"codeword": "the codeword", "received": "the received word", "decoded": "the decoded message"}


def unsized_frame(document: Document) -> Frame:
    """Return the document's code, termination and CRC as a frame whose length a word has yet to set."""
    termination = SUBCODE if document.code.is_block else document.termination  # without memory, all five are the same
    return Frame(document.code, termination, document.block.crc)


def _decoder_arguments(document: Document, must_pass_crc: bool) -> tuple[Hashable, ...]:
    """Return the arguments of `run_decoder` for the document's word, which are also its key in the cache."""
    transmission = replace(document.transmission, step=None)  # one run serves every step
    is_list_decoded = must_pass_crc and document.block.crc is not None
    return unsized_frame(document), transmission, NOISE_PERCENT.of(document), NOISE_DB.of(document), is_list_decoded


def decoding_run(document: Document, work: Work, must_pass_crc: bool = False) -> DecodingRun:
    """Decode the document's word to the likeliest path, or with `must_pass_crc` to the likeliest that passes a CRC."""
    return cached(run_decoder, *_decoder_arguments(document, must_pass_crc), work=work)


def decoded_word(document: Document, work: Work, must_pass_crc: bool = False) -> DecodedWord:
    """Decode the document's word as `decoding_run` does, but keep none of a block code's or a large code's metrics."""
    is_large = has_many_states(document.code) and unsized_frame(document).termination.start == "zero"
    decode = decode_word if document.code.is_block or is_large else run_decoder
    return cached(decode, *_decoder_arguments(document, must_pass_crc), work=work)


def is_decided_by_tie(word: DecodedWord, work: Work) -> bool:
    """Tell whether another path is as likely as the decoded one.

    With a CRC, the only ties that are looked for are those between the final states of a word that may end anywhere.
    """
    return cached(_is_tied, word, work=work)


def _is_tied(word: DecodedWord, work: Work) -> bool:
    # Paths that end in different states can spell one codeword, which `has_tie` would not count as a tie.
    if isinstance(word, DecodingRun) and word.trellis.end == "any":
        last_metrics = word.history.metrics[-1]
        if (last_metrics == last_metrics.min()).sum() > 1:
            return True
    if word.frame.crc:  # the other path would hardly pass it
        return False
    return has_tie(word.frame, word.costs, Decoded(tuple(word.message.tolist()), tuple(word.codeword.tolist())), work)


def check_branches(document: Document) -> None:
    """Refuse a code whose comparisons in one step are too many to draw or list."""
    if (branches := most_branches(document.code)) > _MOST_BRANCHES:
        raise CodeError(
            f"This code has {branches:,} branches a step, which is too many to show. The limit is {_MOST_BRANCHES:,}."
        )


def check_minimal_trellis(document: Document, limit: int, shown: str) -> None:
    """Refuse a block code with more states than the limit. `shown` names what cannot be shown, to begin a sentence."""
    if document.code.is_block and (states := most_states(document.code)) > limit:
        raise CodeError(
            f"{shown} for up to {limit:,} states, and this code's minimal trellis has {states:,} at its widest. "
            "“Words” shows the decoded word."
        )


def progress(document: Document, steps: int) -> tuple[int, int]:
    """Return the time up to which the metrics are known, and over how many steps the path has been traced back.

    The document stores one position, which runs through the `steps` forward steps and then through as many steps of
    the traceback. A position of None means the end.
    """
    position = document.transmission.step
    if position is None or position > 2 * steps:
        position = 2 * steps
    return min(position, steps), max(position - steps, 0)


def _message_steps(document: Document) -> int | None:
    """Return the steps that the message takes with any tail, or None if there is no message that can be read."""
    try:
        symbols = read_symbols(document.transmission.message, document.code.q)
        if symbols:
            return unsized_frame(document).for_message(len(symbols)).steps
    except CodeError:
        pass  # the view reports what is wrong with it
    return None


def with_zero_tail(document: Document) -> Document:
    """Return the document with a zero tail, and with the least N that holds its message if that can be read.

    The other views then show a block that is long enough for the decoded word. SUBCODE is the zero-tail termination.
    """
    terminated = document.with_block(termination=SUBCODE)
    steps = _message_steps(terminated)
    if not steps:
        return terminated
    return terminated.with_block(sections=math.ceil(steps / document.code.period))


def other_length(document: Document) -> str:
    """Return a warning if tail-biting closes the message at another length than N, and otherwise an empty text.

    There is no warning if tail-biting was chosen for this word alone, since the code's N has no bearing on it then.
    """
    if document.code.is_block:
        return ""
    if as_decoded(document).termination != TAIL_BITING or termination_choice(document) == TAIL_BITING.name:
        return ""
    if _message_steps(document) in (None, document.sections * document.code.period):
        return ""
    return (
        f"Tail-biting closes this message at its own length, not at N = {document.sections}. Textbooks add a zero tail."
    )


def with_noise_drawn(document: Document, keys: Collection[str], view_name: str = "") -> tuple[Document, list[str]]:
    """Turn on the kind of noise whose strength was set on the command line, and return the document with any doubts.

    `keys` names the options that the command line has set. If it has set both strengths, the document's kind of noise
    stays, or becomes Gaussian if it had none. No noise is turned on if a received word is given, but the view
    `bcjr` still takes the percentage as the crossover probability of hard symbols.
    """
    has_decibels = NOISE_DB.key in keys
    has_percent = NOISE_PERCENT.key in keys
    if not (has_decibels or has_percent):
        return document, []
    transmission = document.transmission
    if transmission.received.strip():
        may_be_crossover = view_name == "bcjr" and not has_decibels
        if may_be_crossover and not read_pasted(transmission, document.code.q).is_soft:
            return document, []
        return document, ["No noise is drawn, since a received word is given."]
    noise = transmission.noise
    doubts = []
    if has_decibels and has_percent:
        if noise == "none":
            noise = "gaussian"
        unused = "in per cent" if noise == "gaussian" else "in dB"
        doubts.append(f"Only one kind of noise can be drawn, so the noise {unused} has no effect.")
    elif has_decibels:
        noise = "gaussian"
    elif noise != "erasures":
        noise = "errors"
    return replace(document, transmission=replace(transmission, noise=noise)), doubts


def word_as_text(document: Document, which: str, work: Work) -> str:
    """Write one of the WORDS in full, for copying.

    A message or codeword is written in hexadecimal if the user typed a word so, and if its length is a multiple of 4.
    If only a received word is given, the codeword is the decoded one.
    """
    transmission = document.transmission
    if which == "received":
        run = decoded_word(document, work)
        return received_text(run, run.received)
    if which == "decoded":
        word = decoded_word(document, work, must_pass_crc=True).message
    elif transmission.received.strip() and not transmission.message.strip():
        word = decoded_word(document, work, must_pass_crc=True).codeword
    else:  # encoding needs no trellis, so it works at any memory
        _, encoding = encode_text(unsized_frame(document), transmission.message, work)
        word = encoding.codeword
    order = hexadecimal_order(document)
    if order and len(word) % (8 if order == "lsb" else 4) == 0:
        return in_hexadecimal(word.tolist(), lowest_first=order == "lsb")
    return write_symbols(word.tolist(), document.code.q)
