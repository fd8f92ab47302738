"""Draw the rows of text around the trellis in the picture of the Viterbi algorithm.

Above the trellis stand the message, the sent word and the received word. Below it stand the times, the decoded inputs
as far as the traceback has come, and brackets that name the CRC and the tail. What the decoder cannot know appears only
when it has finished: the message, the sent word, and which symbols are wrong. Those are orange and underlined.
`viterbi_layout.py` gives the positions, in points. A shape's `part` is the name by which an author's edits refer to it.

A strip is a run of steps that is drawn in one row, and its scene says how far the algorithm has come. A frame
(codes/frame.py) says how a message, its CRC and its tail lie on the encoder's steps. The run is the record of one
decoding, and a place is a symbol's index in the codeword. The message and the sent word are drawn only if they are
known, and `run.sent` then holds them. `frame.sent` is another thing: it tells which outputs of each step are not
punctured. `frame.inputs` is the number of input symbols in a step.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trellisgui.algebra.field import Matrix
from trellisgui.decoding.transmission import DecodingRun
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import TINY, Label, Line, Shape, Tag
from trellisgui.graphics.shapes.small_shapes import dot
from trellisgui.graphics.text.rich import plain
from trellisgui.views.decoding.viterbi_layout import Strip
from trellisgui.views.decoding.viterbi_scene import NOT_SENT
from trellisgui.views.decoding.viterbi_sizes import STACKED_ROW, WORD_ROW, text_width

ERROR_INK: Ink = "orange"

_CLICK_TIP = "Click to change this symbol, to erase it, and to put it right again"
_UNKNOWN = "unknown to the decoder"  # stands in the place of the message and the sent word
_UNDERLINE_DROP = 0.48  # of the text's size
_NOISE_DOT = 2.6
_TIME_SPACING = 6  # at least, between two numbers
_TIME_STRIDES = (1, 2, 5, 10, 20)
_BRACKET_TICK = 2.5
_BRACKET_GAP = 1.5  # between a bracket and its name, or the next bracket


class Symbol(NamedTuple):
    """This is one symbol of a row. Its tag says what a click on it does."""

    text: str
    ink: Ink = "text"
    tag: Tag | None = None


class _Row(NamedTuple):
    """This is a named row with the symbols of each step, which stand `pitch` apart or else one under another."""

    name: str
    symbols: dict[int, list[Symbol]]
    pitch: float
    lines: int = 1  # more than one if the symbols are stacked

    @property
    def depth(self) -> float:
        """Return the distance from the first line to the last."""
        return (self.lines - 1) * STACKED_ROW


def word_shapes(strip: Strip) -> Iterator[Shape]:
    """Draw the rows above and below a strip. Where steps are too narrow, dots for errors replace the rows above."""
    scene = strip.scene
    sizes = strip.sizes
    if strip.step_width < sizes.stack_width:
        yield from _noise_marks(strip, -sizes.word_gap)
    else:
        yield from _shapes_above(strip)
    yield from _time_labels(strip, strip.bottom + sizes.word_gap - 1)
    traced_steps = [step for step in strip.steps if step >= scene.steps - scene.traced]
    decoded = _input_row(strip, "decoded", scene.run.inputs, traced_steps)
    yield from _row_shapes(strip, decoded, decoded_row_y(strip))
    y = decoded_row_y(strip) + decoded.depth + sizes.bracket_drop()
    frame = scene.run.frame
    yield from _bracket(strip, "CRC", frame.message_length / frame.inputs, frame.tail_from, y)
    yield from _bracket(strip, "tail", frame.tail_from, frame.steps, y)


def decoded_row_y(strip: Strip) -> float:
    return strip.bottom + strip.sizes.word_gap - 1 + strip.sizes.decoded_drop()


def _shapes_above(strip: Strip) -> Iterator[Shape]:
    """Draw the rows above the trellis. Those of the message and the sent word stay empty until the end."""
    y = -strip.sizes.word_gap
    empty_rows = []
    for row in _rows_above(strip):
        y -= row.depth
        if row.name != "received" and not strip.scene.is_finished:
            row = row._replace(symbols={})
            empty_rows.append(y + row.depth / 2)
        yield from _row_shapes(strip, row, y)
        y -= WORD_ROW
    width = strip.x(strip.steps.stop)
    if empty_rows and text_width(_UNKNOWN) < width:
        yield Label(
            width / 2, sum(empty_rows) / len(empty_rows), plain(_UNKNOWN), ink="muted", size=TINY, part="unknown"
        )


def _rows_above(strip: Strip) -> list[_Row]:
    """Return the rows above the trellis, from the nearest one up."""
    run = strip.scene.run
    sizes = strip.sizes
    outputs = run.frame.code.outputs
    places = _places(strip)
    received = {step: [_received_symbol(strip, place) for place in places[step]] for step in places}
    is_stacked = strip.step_width < sizes.symbols_width
    rows = [_Row("received", _with_punctures(run, received), sizes.value_width, outputs if is_stacked else 1)]
    if run.sent:
        codeword = run.sent.codeword
        sent = {step: [Symbol(str(codeword[place])) for place in places[step]] for step in places}
        pitch = sizes.digit_width if is_stacked else sizes.value_width
        lines = sizes.lines_for(outputs, strip.step_width)
        rows.append(_Row("sent", _with_punctures(run, sent), pitch, lines))
        rows.append(_input_row(strip, "message", run.sent.inputs, strip.steps))
    return rows


def _row_name(strip: Strip, text: str, y: float, part: str) -> Label:
    return Label(strip.row_names_right, y, plain(text), "right", "muted", TINY, part=part)


def _time_labels(strip: Strip, y: float) -> Iterator[Label]:
    """Number the times, or every second, fifth, tenth or twentieth of them if the steps are narrow."""
    room = text_width(str(strip.scene.steps)) + _TIME_SPACING
    stride = next((stride for stride in _TIME_STRIDES if stride * strip.step_width > room), _TIME_STRIDES[-1])
    yield _row_name(strip, "time", y, "times")
    for time in range(math.ceil(strip.steps.start / stride) * stride, strip.steps.stop + 1, stride):
        yield Label(strip.x(time), y, plain(str(time)), ink="muted", size=TINY, part="times")


def _bracket(strip: Strip, name: str, start: float, stop: float, y: float) -> Iterator[Shape]:
    """Draw a bracket under the steps between two times, as far as the strip has them, with a name in its middle."""
    left = strip.x(max(start, strip.steps.start)) + _BRACKET_GAP
    right = strip.x(min(stop, strip.steps.stop)) - _BRACKET_GAP
    if right <= left:
        return
    middle = (left + right) / 2
    yield Label(middle, y, plain(name), ink="muted", size=TINY, part=name.lower())
    half_name = text_width(name) / 2 + _BRACKET_GAP
    if middle - half_name > left:
        for end, inner in ((left, middle - half_name), (right, middle + half_name)):
            yield Line(((end, y - _BRACKET_TICK), (end, y), (inner, y)), "muted", 0.4, part=f"{name.lower()}/bracket")


def _places(strip: Strip) -> dict[int, range]:
    """Return, for each step of the strip, the places of its symbols in the word."""
    starts = strip.scene.run.starts
    return {step: range(starts[step], starts[step + 1]) for step in strip.steps}


def _noise_marks(strip: Strip, y: float) -> Iterator[Shape]:
    """At the end, draw a dot above each step that has a wrong symbol. The received values have no room there."""
    scene = strip.scene
    if scene.wrong_places:
        yield _row_name(strip, "errors", y, "errors/name")
    for step, places in _places(strip).items():
        if scene.is_finished and not scene.wrong_places.isdisjoint(places):
            yield dot(strip.x(step + 0.5), y, _NOISE_DOT, ERROR_INK, part="errors")


def _received_symbol(strip: Strip, place: int) -> Symbol:
    scene = strip.scene
    ink: Ink = ERROR_INK if scene.is_finished and place in scene.wrong_places else "text"
    return Symbol(scene.symbol_text(scene.run.received[place]), ink, Tag("symbol", _CLICK_TIP, source=place))


def _with_punctures(run: DecodingRun, symbols_by_step: dict[int, list[Symbol]]) -> dict[int, list[Symbol]]:
    """Return the symbols with a mark in the place of each one that is punctured."""
    masks = run.frame.sent
    filled = {}
    for step, symbols in symbols_by_step.items():
        remaining = iter(symbols)
        filled[step] = [next(remaining) if is_sent else Symbol(NOT_SENT) for is_sent in masks[step]]
    return filled


def _input_row(strip: Strip, name: str, inputs: Matrix, steps: Sequence[int]) -> _Row:
    """Return these steps of `inputs`, which is [step, input], and at the end mark each symbol that was not sent."""
    run = strip.scene.run
    symbols: dict[int, list[Symbol]] = {step: [] for step in steps}
    for step in steps:
        for i, symbol in enumerate(inputs[step].tolist()):
            is_wrong = strip.scene.is_finished and run.sent is not None and symbol != run.sent.inputs[step, i]
            symbols[step].append(Symbol(str(symbol), ERROR_INK if is_wrong else "text"))
    return _Row(name, symbols, strip.sizes.digit_width, strip.sizes.lines_for(run.frame.inputs, strip.step_width))


def _row_shapes(strip: Strip, row: _Row, top: float) -> Iterator[Shape]:
    """Draw a row's name, and the symbols of each step over the middle of that step."""
    yield _row_name(strip, row.name, top + row.depth / 2, f"{row.name}/name")
    for step, symbols in row.symbols.items():
        for i, symbol in enumerate(symbols):
            x = strip.x(step + 0.5)
            y = top
            if row.lines > 1:
                y += i * STACKED_ROW
            else:
                x += (i - (len(symbols) - 1) / 2) * row.pitch
            yield from symbol_shapes(symbol, x, y, strip.sizes.text_size, f"{row.name}/{step}/{i}")


def symbol_shapes(symbol: Symbol, x: float, y: float, size: float, part: str) -> list[Shape]:
    """Draw one symbol. A wrong one is underlined, which shows in print without colour."""
    label = Label(x, y, plain(symbol.text), ink=symbol.ink, size=size, tag=symbol.tag, part=part)
    if symbol.ink != ERROR_INK:
        return [label]
    half = text_width(symbol.text, size) / 2 - 0.2  # so that the lines under neighbours do not join
    below = y + _UNDERLINE_DROP * size
    return [Line(((x - half, below), (x + half, below)), symbol.ink, part=part), label]
