"""Say what the rows of text around the trellis hold in the picture of the BCJR algorithm.

Above the trellis stand the message and the sent word, if they are known, and the received word. Below it stand the
posteriors and the decisions, as far as the algorithm has come. What the decoder cannot know appears only when it has
finished: the message, the sent word, and which symbols are wrong. A row has an entry for each input or output of a
step. The scene (`bcjr_scene.py`) says which position is shown; its run holds what was sent and received. A place is a
symbol's index in the codeword. Lengths are in points.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from trellisgui.graphics.shapes.drawing import TINY, Tag
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.decoding.bcjr_scene import UNDECIDED, BcjrScene, probability_text, signed_text
from trellisgui.views.decoding.bcjr_tips import posterior_tag

_CLICK_TIP = "Click to change this symbol, to erase it, and to put it right again"
_DIGIT_GAP = 0.2  # between the entries of a step, if each is one character
_NUMBER_GAP = 2.6  # between longer entries
_STEP_GAP = 0.55  # between the entries of two steps, as a share of the pitch
_MOST_PROBABILITY_ROWS = 4  # in a larger field only the probability of the decided value is written


class Entry(NamedTuple):
    """This is one symbol or number in a row. Its tag says what pointing at it and clicking it do."""

    text: str
    is_wrong: bool = False
    tag: Tag | None = None


class Row(NamedTuple):
    """A Row has `per_step` entries for each step, which are `pitch` apart where they stand side by side."""

    key: str  # begins the names by which an author's edits refer to its shapes
    name: str  # may have mathematics between dollar signs
    per_step: int
    pitch: float
    entry: Callable[[int, int], Entry | None]  # given the step and the entry's index; None leaves it blank

    @property
    def width(self) -> float:
        """Return the least width of a step in which the entries stand side by side, clearly apart from the next."""
        return self.pitch if self.per_step == 1 else (self.per_step + _STEP_GAP) * self.pitch


def _pitch(texts: Iterable[str]) -> float:
    """Return the distance at which any of these texts can stand side by side."""
    return max(width_of(plain(text), TINY) + (_NUMBER_GAP if len(text) > 1 else _DIGIT_GAP) for text in set(texts))


def rows_above(scene: BcjrScene) -> list[Row]:
    """Return the rows above the trellis, from the top down."""
    run = scene.run
    starts = scene.trellis.starts
    values = {value for value in run.received if value is not None}
    decimals = next((count for count in (0, 1) if all(round(value, count) == value for value in values)), 2)
    texts: dict[float | None, str] = {value: signed_text(value, decimals) for value in values}
    texts[None] = "?"

    def by_place(entry_at: Callable[[int], Entry], step: int, output: int) -> Entry:
        if not scene.trellis.sent[step, output]:
            return Entry(DELETED)
        return entry_at(starts[step] + int(scene.trellis.sent[step, :output].sum()))

    def received_at(place: int) -> Entry:
        is_wrong = scene.shows_sent and run.is_wrong(place)
        return Entry(texts[run.received[place]], is_wrong, Tag("symbol", _CLICK_TIP, source=place))

    outputs = scene.trellis.outputs
    digit_pitch = _pitch([str(scene.q - 1)])
    pitch = max(digit_pitch, _pitch(texts.values()))
    received = Row("received", "received", outputs, pitch, partial(by_place, received_at))
    if not (sent := run.sent):
        return [received]
    rows = [
        Row("message", "message", scene.trellis.inputs, digit_pitch, lambda step, i: Entry(str(sent.inputs[step, i]))),
        Row("sent", "sent", outputs, digit_pitch, partial(by_place, lambda place: Entry(str(sent.codeword[place])))),
    ]
    if scene.trellis.is_minimal:  # no message symbol belongs to a step, so the notes state the message
        del rows[0]
    if not scene.shows_sent:
        rows = [row._replace(entry=lambda _step, _index: None) for row in rows]
    return [*rows, received]


def rows_below(scene: BcjrScene) -> list[Row]:
    """Return the rows of the posteriors and of the decisions, from the top down."""
    record = scene.record
    inputs = scene.trellis.inputs

    def row(key: str, name: str, widest: str, text_of: Callable[[int, int], str]) -> Row:
        return Row(key, name, inputs, _pitch([widest]), partial(_posterior_entry, scene, text_of))

    def probability(symbol: int | None, step: int, input_index: int) -> str:
        sums = record.sums[step, input_index]
        return probability_text((sums.max() if symbol is None else sums[symbol]) - record.total(step))

    rows = []
    if inputs == 1 and scene.q <= _MOST_PROBABILITY_ROWS:
        symbols = [1] if scene.q == 2 else range(scene.q)
        rows += [
            row(f"posterior-{a}", f"$P({scene.input_letter} = {a})$", "0.00", partial(probability, a)) for a in symbols
        ]
    elif scene.q > 2:
        rows.append(row("posterior", "largest $P$", "0.00", partial(probability, None)))
    if scene.q == 2:
        sums = record.sums[: scene.trellis.tail_from]
        llrs = set((sums[..., 0] - sums[..., 1]).round(1).ravel().tolist())
        widest = max((signed_text(llr, 1) for llr in llrs), key=lambda text: _pitch([text]))
        rows.append(row("llr", "LLR", widest, lambda step, i: signed_text(record.llr(step, i), 1)))
    return [*rows, Row("decoded", "decoded", inputs, _pitch([str(scene.q - 1)]), partial(_decision_entry, scene))]


def _is_known(scene: BcjrScene, step: int, input_index: int) -> bool:
    """Tell whether this input's posterior has been computed. The tail's inputs have none."""
    return step < scene.trellis.tail_from and scene.position >= scene.posterior_position(step, input_index)


def _posterior_entry(scene: BcjrScene, text_of: Callable[[int, int], str], step: int, input_index: int) -> Entry | None:
    if not _is_known(scene, step, input_index):
        return None
    return Entry(text_of(step, input_index), tag=posterior_tag(scene, step, input_index))


def _decision_entry(scene: BcjrScene, step: int, input_index: int) -> Entry | None:
    """Return an input's likeliest value, or a question mark if two values are equally likely."""
    if not _is_known(scene, step, input_index):
        return None
    decision = scene.decisions[step, input_index]
    text = "?" if decision == UNDECIDED else str(decision)
    is_wrong = scene.shows_sent and bool(scene.wrong_decisions[step, input_index])
    return Entry(text, is_wrong, posterior_tag(scene, step, input_index))
