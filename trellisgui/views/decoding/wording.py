"""Write the metrics and words that the views of decoding show, and the notes on how a decoding came out.

A `DecodedWord` holds one word: what was sent if that is known, what was received and what was decoded. A `DecodingRun`
adds the record of the Viterbi algorithm. An error event is a stretch in which the decoded path differs from the sent
one.

The document holds the user's codes and settings. A frame (codes/frame.py) says how a message, its CRC and its tail lie
on the encoder's steps. A doubt is a warning about the input or the result.
"""

import math
from collections.abc import Iterable

from trellisgui.decoding.transmission import DecodedWord, DecodingRun
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, warning
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.words.hexadecimal import BitOrder, in_hexadecimal, is_hexadecimal, is_lowest_first
from trellisgui.notation.words.symbols import write_symbols

INFINITE_METRIC = 1e29  # a metric from this size on is written as ∞

_MOST_DIGITS = 40  # of a word in a note
_MOST_EVENTS = 3  # that a note describes

# These begin the warnings that a word draws when it is decoded under a mistaken convention.
_FAILS_CRC = "This path fails"
_TIE = "Another path is just as likely"
_LIKE_NOISE = "The word fits badly"
SIGNS_OF_MISFIT = (_FAILS_CRC, _TIE, _LIKE_NOISE)

_FEWEST_JUDGED = 48  # bits; any shorter word is near some codeword
_RARELY = 8  # a fit counts as chance if about one random word in so many has it


def metric_text(metric: float) -> str:
    """Write a metric to six significant digits, or as ∞ if it is huge."""
    if metric >= INFINITE_METRIC:
        return "∞"
    return f"{metric:.6g}".replace("-", "−")


def received_text(run: DecodedWord, values: Iterable[float | None]) -> str:
    """Write received symbols or soft values so that they can be read back. None, an erasure, is a question mark."""
    if run.is_soft:
        return " ".join("?" if value is None else repr(value + 0.0) for value in values)  # adding 0.0 turns −0 into 0
    return write_symbols((None if value is None else int(value) for value in values), run.frame.code.q)


def count_text(count: int, noun: str) -> str:
    """Write a count with its noun, as in "1 step" or "2 steps"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def brief_word(symbols: list[int], q: int, hex_order: BitOrder | None) -> str:
    """Write the beginning of a word for a note, with dots if it goes on."""
    if hex_order:
        most = 4 * _MOST_DIGITS
        text = in_hexadecimal(symbols[:most], lowest_first=hex_order == "lsb")
    else:
        most = _MOST_DIGITS
        text = write_symbols(symbols[:most], q)
    if len(symbols) > most:
        text += "…"
    return text


def hexadecimal_order(document: Document) -> BitOrder | None:
    """Return the bit order of a binary word that the user has typed in hexadecimal, since answers take that form."""
    texts = (document.transmission.message, document.transmission.received)
    if document.code.q != 2 or not any(map(is_hexadecimal, texts)):
        return None
    return "lsb" if any(map(is_lowest_first, texts)) else "msb"


def outcome_notes(run: DecodedWord, hex_order: BitOrder | None, is_tied: bool) -> list[Note]:
    """Say what was decoded, whether it passes any CRC, and whether another path is just as likely.

    If the sent word is known and starts in a nonzero state, as tail-biting may, that state is named too.
    """
    frame = run.frame
    result = _result_note(run, hex_order)
    notes = [result]
    if frame.crc and not frame.passes(run.inputs.ravel().tolist()):
        text = f"{_FAILS_CRC} the {frame.crc.title}. “Words” shows the likeliest path that passes."
        notes = [warning(text), result._replace(tone="plain")]
    elif frame.crc:
        notes.append(Note(plain(f"It passes the CRC {frame.crc}.")))
    if run.sent and run.sent.start.any():
        start = write_symbols(run.sent.start.tolist(), frame.code.q)
        text = f"Tail-biting over the message's {count_text(frame.steps, 'step')} starts in state {start}."
        notes.append(Note(plain(text)))
    if is_tied:
        tie = plain(f"{_TIE}; a tie goes to the state that comes first.")
        if frame.code.is_block:
            tie = plain("Another codeword is just as likely, and has lost on a tie.")
        notes.append(Note(tie, "plain" if run.sent else "warning"))  # with no message to compare, it is a doubt
    if _fits_like_noise(run):
        notes.append(warning(f"{_LIKE_NOISE}: random bits often come as near to a codeword. Check the code."))
    return notes


def _fits_like_noise(run: DecodedWord) -> bool:
    """Tell whether a pasted word of n bits is as far from the code as a random one might be.

    With k message bits, a random word has 2^k · C(n, d) / 2^n codewords at the distance d, on average.
    """
    n = len(run.codeword)
    code = run.frame.code
    if run.sent or run.is_soft or code.q != 2 or code.is_block or n < _FEWEST_JUDGED or None in run.received:
        return False
    distance = round(run.metric_of(run.codeword))
    return distance > 0 and _RARELY * math.comb(n, distance) >= 1 << max(0, n - len(run.message))


def _result_note(run: DecodedWord, hex_order: BitOrder | None) -> Note:
    """State the decoded message and its metric, and its error events if the sent message is known."""
    message = brief_word(run.message.tolist(), run.frame.code.q, hex_order)
    if run.frame.code.is_block:  # its picture has both the codeword and the message
        message = f"the message {message}"
    measure = "metric" if run.is_soft else "distance"
    result = f"Decoded {message}, at {measure} {metric_text(run.metric_of(run.codeword))}"
    if not run.sent:
        return Note(plain(f"{result}."))
    if not run.is_miscorrected:
        return Note(plain(f"{result}: the {'one' if run.frame.code.is_block else 'message'} that was sent."), "good")
    wrong_symbols = int((run.inputs != run.sent.inputs).ravel()[: run.frame.message_length].sum())
    result += f", with {count_text(wrong_symbols, 'wrong message symbol')}."
    if isinstance(run, DecodingRun) and not run.frame.code.is_block:
        return Note(plain(f"{result} {_events_sentence(run)}"))
    places = count_text(int((run.codeword != run.sent.codeword).sum()), "place")
    return Note(plain(f"{result} Its codeword differs from the sent one in {places}."))


def _events_sentence(run: DecodingRun) -> str:
    """Count the error events, and describe the first few."""
    events = run.events()
    details = [f"weight {event.weight} from time {event.first} to {event.last}" for event in events[:_MOST_EVENTS]]
    if len(events) > _MOST_EVENTS:
        details.append("and more")
    return f"{count_text(len(events), 'error event')}: {'; '.join(details)}."


def reading_notes(run: DecodedWord) -> list[Note]:
    """Return the doubts and routine notes on how the message and the received word were read."""
    return [Note(plain(doubt), "warning") for doubt in run.doubts] + [Note(plain(note)) for note in run.notes]
