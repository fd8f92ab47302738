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

On the minimal trellis of a block code, a step's input is its code symbol, so the decoded row holds the codeword. A
message belongs to a whole block. It stands over the block's middle, and the decoded one in a bracket under it.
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
from trellisgui.views.common.shown_trellis import DELETED
from trellisgui.views.decoding.viterbi_layout import Strip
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
    is_by_block: bool = False  # the keys of `symbols` are the blocks of a block code, and not steps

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
    if scene.trellis.is_minimal:
        yield from _decoded_messages(strip, y)
        return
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
    outputs = run.trellis.outputs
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
        if run.trellis.is_minimal:
            rows.append(_message_row(strip, "message", run.sent.inputs))
        else:
            rows.append(_input_row(strip, "message", run.sent.inputs, strip.steps))
    return rows


def block_ends(strip: Strip) -> dict[int, tuple[float, float]]:
    """Return the x at which each block of a block code begins and ends in a strip, if its message has room there."""
    period = strip.scene.trellis.period
    ends = {}
    for block in range(strip.steps.start // period, math.ceil(strip.steps.stop / period)):
        left = strip.x(max(block * period, strip.steps.start))
        right = strip.x(min((block + 1) * period, strip.steps.stop))
        if right - left > strip.scene.run.frame.inputs * strip.sizes.digit_width:
            ends[block] = (left, right)
    return ends


def _message_row(strip: Strip, name: str, inputs: Matrix) -> _Row:
    """Return a row with the symbols `inputs` [block, input] of a block code's messages. Wrong ones are marked."""
    sent = strip.scene.run.sent
    symbols = {block: _compared(inputs[block], sent.inputs[block] if sent else None) for block in block_ends(strip)}
    return _Row(name, symbols, strip.sizes.digit_width, is_by_block=True)


def _decoded_messages(strip: Strip, y: float) -> Iterator[Shape]:
    """Draw the row of the decoded messages, each in a bracket under its block. It stays empty until the end."""
    scene = strip.scene
    yield _row_name(strip, "decoded message", y, "decoded-message/name")
    if not scene.is_finished:
        return
    row = _message_row(strip, "decoded-message", scene.run.inputs)
    yield from _symbols_of_row(strip, row, y)
    for left, right in block_ends(strip).values():
        width = scene.run.frame.inputs * row.pitch
        yield from _bracket_arms(left + _BRACKET_GAP, right - _BRACKET_GAP, y, width, "decoded-message/bracket")


def _row_name(strip: Strip, text: str, y: float, part: str) -> Label:
    return Label(strip.row_names_right, y, plain(text), "right", "muted", TINY, part=part)


def _time_labels(strip: Strip, y: float) -> Iterator[Label]:
    """Number the times, or every second, fifth, tenth or twentieth of them if the steps are narrow."""
    room = text_width(str(strip.scene.steps)) + _TIME_SPACING
    stride = next((stride for stride in _TIME_STRIDES if stride * strip.step_width > room), _TIME_STRIDES[-1])
    yield _row_name(strip, strip.scene.rows.time_noun, y, "times")
    for time in range(math.ceil(strip.steps.start / stride) * stride, strip.steps.stop + 1, stride):
        yield Label(strip.x(time), y, plain(str(time)), ink="muted", size=TINY, part="times")


def _bracket(strip: Strip, name: str, start: float, stop: float, y: float) -> Iterator[Shape]:
    """Draw a bracket under the steps between two times, as far as the strip has them, with a name in its middle."""
    left = strip.x(max(start, strip.steps.start)) + _BRACKET_GAP
    right = strip.x(min(stop, strip.steps.stop)) - _BRACKET_GAP
    if right <= left:
        return
    yield Label((left + right) / 2, y, plain(name), ink="muted", size=TINY, part=name.lower())
    yield from _bracket_arms(left, right, y, text_width(name), f"{name.lower()}/bracket")


def _bracket_arms(left: float, right: float, y: float, name_width: float, part: str) -> Iterator[Line]:
    """Draw the two halves of a bracket, if they have room beside a text of this width in its middle."""
    middle = (left + right) / 2
    half_name = name_width / 2 + _BRACKET_GAP
    if middle - half_name > left:
        for end, inner in ((left, middle - half_name), (right, middle + half_name)):
            yield Line(((end, y - _BRACKET_TICK), (end, y), (inner, y)), "muted", 0.4, part=part)


def _places(strip: Strip) -> dict[int, range]:
    """Return, for each step of the strip, the places of its symbols in the word."""
    starts = strip.scene.trellis.starts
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
    masks = run.trellis.sent
    filled = {}
    for step, symbols in symbols_by_step.items():
        remaining = iter(symbols)
        filled[step] = [next(remaining) if is_sent else Symbol(DELETED) for is_sent in masks[step]]
    return filled


def _compared(symbols: Matrix, sent: Matrix | None) -> list[Symbol]:
    """Return the symbols of a row, with those marked that differ from the sent ones, if these are given."""
    is_wrong = symbols != (symbols if sent is None else sent)
    return [
        Symbol(str(symbol), ERROR_INK if wrong else "text") for symbol, wrong in zip(symbols, is_wrong, strict=True)
    ]


def _input_row(strip: Strip, name: str, encoder_inputs: Matrix, steps: Sequence[int]) -> _Row:
    """Return the inputs of these steps on the path that the encoder's inputs make. At the end, mark the wrong ones."""
    run = strip.scene.run
    inputs = run.trellis.step_inputs(encoder_inputs)
    sent = run.trellis.step_inputs(run.sent.inputs) if strip.scene.is_finished and run.sent else inputs
    symbols = {step: _compared(inputs[step], sent[step]) for step in steps}
    return _Row(name, symbols, strip.sizes.digit_width, strip.sizes.lines_for(run.trellis.inputs, strip.step_width))


def _row_shapes(strip: Strip, row: _Row, top: float) -> Iterator[Shape]:
    """Draw a row's name and its symbols."""
    yield _row_name(strip, row.name, top + row.depth / 2, f"{row.name}/name")
    yield from _symbols_of_row(strip, row, top)


def _symbols_of_row(strip: Strip, row: _Row, top: float) -> Iterator[Shape]:
    """Draw the symbols of each step or block over the middle of it."""
    for step, symbols in row.symbols.items():
        middle = sum(block_ends(strip)[step]) / 2 if row.is_by_block else strip.x(step + 0.5)
        for i, symbol in enumerate(symbols):
            x = middle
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
