"""This module runs the commands `encode` and `decode`. Each gives one result, and its notes go to standard error.

The Document holds the code that the command line named. A Frame says how a message, its CRC and its tail lie on the
encoder's steps. A Reading records how the code's text was read, and is None for a saved document. A doubt is a sentence
that is printed as a warning. A Word holds the symbols or soft values that were read from a text. SUBCODE is the
zero-tail termination, which is the default here.
"""

from argparse import Namespace

from trellisgui.cli.loading import with_dual_flag
from trellisgui.cli.message_file import check_message_file, write_message_file
from trellisgui.cli.messages import print_result, say, warn
from trellisgui.cli.misfit import adviser_for
from trellisgui.cli.running import work_for
from trellisgui.cli.streaming import long_stream, write_stream_message
from trellisgui.cli.words import explain_scale_of_posteriors, message_word, open_samples, received_word
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION, SUBCODE, termination_named
from trellisgui.decoding.decoder import (
    SEQUENTIAL_NOTE,
    frame_posteriors,
    has_tie,
    is_decoded_sequentially,
    with_contradictions_resolved,
)
from trellisgui.decoding.encoder import encode_frame
from trellisgui.decoding.padding import without_padding
from trellisgui.decoding.received import message_symbols, received_costs
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.notation.codes.crcs import notes_on_crc
from trellisgui.notation.reading import Reading
from trellisgui.notation.words.symbols import Word, write_symbols


def _frame(document: Document, arguments: Namespace) -> Frame:
    """Return the frame that the flags ask for, and warn if its default termination may not be the one meant."""
    termination = termination_named(arguments.termination) if arguments.termination else SUBCODE
    frame = Frame(with_dual_flag(document, arguments).code, termination, document.block.crc)
    if not arguments.termination and not frame.code.is_block:  # a block code is the same under every termination
        warn(*_doubts_about_zero_tail(document, arguments.reading))
    return frame


def _say_how_it_was_read(frame: Frame, word: Word, arguments: Namespace) -> None:
    """Print the routine notes. They wait until there is a result, so that a refusal is not lost among them."""
    if not arguments.termination and not frame.code.is_block:
        steps = "1 step" if frame.tail == 1 else f"{frame.tail} steps"
        say(f"Zero-tail, with a tail of {steps}. --termination has others.")
    if frame.crc:
        say(f"The CRC is {frame.crc}.", *notes_on_crc(frame.crc, arguments.crc or ""))
    say(*word.notes)
    if word.is_soft and not (arguments.soft or arguments.levels or arguments.samples):
        say("The values are taken as soft ones, ln P(0)/P(1): a positive one favours 0.")


def _doubts_about_zero_tail(document: Document, reading: Reading | None) -> list[str]:
    """Return a doubt if a standard, a script or a document gives the code a termination other than zero-tail.

    `reading.entry` is set if the code came from the built-in library. Its `is_length_standard` says that the
    termination is that of its source, and not a mere default.
    """
    own = document.termination
    if reading is None:
        source = "The document"
    elif reading.entry:
        # Forney's paper gives its examples every termination, so none of them is the standard one.
        is_fixed = reading.entry.is_length_standard and reading.entry.group != "The paper"
        source = reading.entry.title if is_fixed else ""
        own = termination_named(reading.entry.termination)  # the document has the commands' default in its place
    else:
        source = "The text"
        own = termination_named(reading.termination or SUBCODE.name)
    doubt = f"{source} uses {own.name}, but this command takes zero-tail unless told otherwise."
    return [f"{doubt} Add --termination {own.name}, or subcode."] if source and own != SUBCODE else []


def print_codeword(document: Document, arguments: Namespace) -> None:
    """Print the codeword of the message that the command line gives."""
    frame = _frame(document, arguments)
    word = message_word(arguments, frame.code.q)
    warn(*word.doubts)
    message = message_symbols(word.values, frame.code.q, work_for(arguments))
    codeword = encode_frame(frame.for_message(len(message)), message).codeword
    _say_how_it_was_read(frame, word, arguments)
    print_result(write_symbols(codeword.tolist(), frame.code.q) + "\n")


def _from_offset(word: Word, frame: Frame, offset: int | None) -> Word:
    """Apply --offset. A stretch of a stream may also stop anywhere, so its unfinished last section is left out."""
    if offset is None:
        return word
    if offset >= len(word.values):
        raise CodeError(f"The word has {len(word.values):,} symbols, so {offset:,} cannot be skipped.")
    values = word.values[offset:]
    spare = len(values) % frame.code.n
    if frame.termination != PROJECTION or spare in (0, len(values)):
        return word._replace(values=values)
    note = f"The last section has only {spare} of its {frame.code.n} symbols, and is left out."
    return word._replace(values=values[:-spare], notes=(*word.notes, note), padding_bit=None)


def print_message(document: Document, arguments: Namespace) -> None:
    """Print the likeliest message for the word that the command line gives, or the posterior of each of its bits."""
    work = work_for(arguments)
    frame = _frame(document, arguments)
    if arguments.output:
        check_message_file(arguments, frame.code.q)
    if stream := long_stream(frame, arguments):
        open_samples(arguments).skip(arguments.offset or 0)
        write_stream_message(frame, stream, arguments)
        return
    word = _from_offset(received_word(arguments, frame.code.q, work), frame, arguments.offset)
    word = without_padding(word, frame, work)
    warn(*word.doubts)
    received = received_costs(word.values, frame.code.q, word.is_soft, work)
    if arguments.levels or arguments.samples:  # these values have been checked against their own levels
        received = received._replace(doubts=())
    adviser = adviser_for(arguments, word, work)
    frame = adviser.frame_for(frame, received.costs)
    costs, doubts = with_contradictions_resolved(frame, received, work)
    warn(*doubts)
    if arguments.posteriors:
        if not word.is_soft or frame.crc:
            raise CodeError("--posteriors needs soft values, and takes no CRC.")
        posteriors = frame_posteriors(frame, costs, work)
        adviser.judge(frame, costs)
        explain_scale_of_posteriors(arguments)
        _say_how_it_was_read(frame, word, arguments)
        print_result(" ".join(f"{value:.9g}" for value in posteriors) + "\n")
        return
    decoded = adviser.decode(frame, costs)
    _say_how_it_was_read(frame, word, arguments)
    if is_decoded_sequentially(frame, work):
        say(SEQUENTIAL_NOTE)
    # `costs[place, symbol]` is positive where the symbol contradicts what was received, and all 0 at an erasure.
    differing = int((costs[range(len(costs)), decoded.codeword] > 0).sum())
    say(f"The decoded codeword differs from the received word in {differing:,} of {len(costs):,} places.")
    if erased := int((costs.max(axis=1) == 0).sum()):
        say(f"The erasures, {erased:,} in all, are not counted there.")
    if has_tie(frame, costs, decoded, work):
        warn("Another codeword is just as likely.")
    if arguments.output:
        write_message_file(arguments.output, decoded.message)
    else:
        print_result(write_symbols(decoded.message, frame.code.q) + "\n")
