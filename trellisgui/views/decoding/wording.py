"""Write the states, metrics and words that the views of decoding show, and the notes on how a decoding came out.

A `DecodingRun` holds one word: what was sent if that is known, what was received, and the record of the Viterbi
algorithm. An error event is a stretch in which the decoded path differs from the sent one.

The document holds the user's codes and settings. A frame (codes/frame.py) says how a message, its CRC and its tail lie
on the encoder's steps. A doubt is a warning about the input or the result.
"""

from collections.abc import Iterable

from trellisgui.algebra.integers import to_digits
from trellisgui.codes.trellis import step_trellis
from trellisgui.decoding.transmission import DecodingRun
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, warning
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.words.symbols import in_hexadecimal, is_hexadecimal, write_symbols
from trellisgui.views.common.options import STATE_NAMES, STATE_ORDER

INFINITE_METRIC = 1e29  # a metric from this size on is written as ∞

_MOST_DIGITS = 40  # of a word in a note
_MOST_EVENTS = 3  # that a note describes


def state_order(document: Document) -> list[int]:
    """Return each state's place in the order that the user has chosen.

    The permutation is its own inverse, so the same list also gives the state at each place.
    """
    trellis = step_trellis(document.code)
    if STATE_ORDER.of(document) == "matlab":
        return [trellis.matlab_number(state) for state in range(trellis.states)]
    return list(range(trellis.states))


def state_name(document: Document, state: int, order: list[int]) -> str:
    """Write a state as its place in the `state_order`, or as the contents of its registers, as the user has chosen."""
    if STATE_NAMES.of(document) == "numbers":
        return str(order[state])
    code = document.code
    return write_symbols(to_digits(state, code.q, sum(code.row_degrees)), code.q) or "0"


def metric_text(metric: float) -> str:
    """Write a metric to six significant digits, or as ∞ if it is huge."""
    if metric >= INFINITE_METRIC:
        return "∞"
    return f"{metric:.6g}".replace("-", "−")


def received_text(run: DecodingRun, values: Iterable[float | None]) -> str:
    """Write received symbols or soft values so that they can be read back. None, an erasure, is a question mark."""
    if run.is_soft:
        return " ".join("?" if value is None else repr(value + 0.0) for value in values)  # adding 0.0 turns −0 into 0
    return write_symbols((None if value is None else int(value) for value in values), run.frame.code.q)


def count_text(count: int, noun: str) -> str:
    """Write a count with its noun, as in "1 step" or "2 steps"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def brief_word(symbols: list[int], q: int, in_hex: bool) -> str:
    """Write the beginning of a word for a note, with dots if it goes on."""
    if in_hex:
        most = 4 * _MOST_DIGITS
        text = in_hexadecimal(symbols[:most])
    else:
        most = _MOST_DIGITS
        text = write_symbols(symbols[:most], q)
    if len(symbols) > most:
        text += "…"
    return text


def wants_hexadecimal(document: Document) -> bool:
    """Tell whether the user has typed a binary word in hexadecimal, and so expects answers in that form."""
    transmission = document.transmission
    return document.code.q == 2 and (is_hexadecimal(transmission.message) or is_hexadecimal(transmission.received))


def outcome_notes(run: DecodingRun, in_hex: bool, is_tied: bool) -> list[Note]:
    """Say what was decoded, whether it passes any CRC, and whether another path is just as likely.

    If the sent word is known and starts in a nonzero state, as tail-biting may, that state is named too.
    """
    frame = run.frame
    result = _result_note(run, in_hex)
    notes = [result]
    if frame.crc and not frame.passes(run.inputs.ravel().tolist()):
        text = f"This path fails the CRC {frame.crc.hexadecimal}. “Words” shows the likeliest path that passes."
        notes = [warning(text), result._replace(tone="plain")]
    elif frame.crc:
        notes.append(Note(plain(f"It passes the CRC {frame.crc}.")))
    if run.sent and run.sent.start.any():
        start = write_symbols(run.sent.start.tolist(), frame.code.q)
        text = f"Tail-biting over the message's {count_text(frame.steps, 'step')} starts in state {start}."
        notes.append(Note(plain(text)))
    if is_tied:
        tie = plain("Another path is just as likely; a tie goes to the state that comes first.")
        notes.append(Note(tie, "plain" if run.sent else "warning"))  # with no message to compare, it is a doubt
    return notes


def _result_note(run: DecodingRun, in_hex: bool) -> Note:
    """State the decoded message and its metric, and its error events if the sent message is known."""
    message_length = run.frame.message_length
    message = brief_word(run.inputs.ravel()[:message_length].tolist(), run.frame.code.q, in_hex)
    metric = metric_text(run.history.metrics[-1, run.history.states[-1]])
    measure = "metric" if run.is_soft else "distance"
    result = f"Decoded {message}, at {measure} {metric}"
    if not run.sent:
        return Note(plain(f"{result}."))
    events = run.events()
    if not events:
        return Note(plain(f"{result}: the message that was sent."), "good")
    wrong_symbols = int((run.inputs != run.sent.inputs).ravel()[:message_length].sum())
    details = [f"weight {event.weight} from time {event.first} to {event.last}" for event in events[:_MOST_EVENTS]]
    if len(events) > _MOST_EVENTS:
        details.append("and more")
    result += f", with {count_text(wrong_symbols, 'wrong message symbol')}."
    return Note(plain(f"{result} {count_text(len(events), 'error event')}: {'; '.join(details)}."))


def reading_notes(run: DecodingRun) -> list[Note]:
    """Return the doubts and routine notes on how the message and the received word were read."""
    return [Note(plain(doubt), "warning") for doubt in run.doubts] + [Note(plain(note)) for note in run.notes]
