"""Make an exercise in Viterbi decoding from a document's word, and its solution.

The exercise is the blank trellis: every branch that a path can take, with its output, empty nodes for the metrics, the
received word, and a row for the decoded symbols. The solution is the worked trellis in the same layout. Both are made
from the received word alone, so the exercise cannot give away what was sent. A message that the user has left
without noise gets errors that the decoder corrects, or there would be nothing to do but follow the matching labels. The
built-in example is replaced by another word, since the slides of a lecture have worked it already.

The document holds the user's codes and settings. A Sheet is a figure with its notes, of which the remarks go into its
caption, and the page is the room for the figure. A scene (`viterbi_scene.py`) says how far the algorithm has come, and
its fan is the number of inputs, qᵏ. A strip (`viterbi_layout.py`) is a run of steps that is drawn in one row. Lengths
are in points.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission, correctable_places, encode_text, example_message
from trellisgui.decoding.word_trellis import block_generator, most_states
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Line, Shape, moved
from trellisgui.graphics.sheet import Note, Sheet, remark, warning
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.common.example_termination import as_decoded
from trellisgui.views.common.steps import DECODER_STEPS
from trellisgui.views.decoding.document_word import decoding_run, unsized_frame
from trellisgui.views.decoding.trellis_rows import MOST_INPUT_STYLES
from trellisgui.views.decoding.viterbi import worked_strip
from trellisgui.views.decoding.viterbi_branches import cross_arm, line_styles, survivor_part, with_marks
from trellisgui.views.decoding.viterbi_layout import Strip, strips_drawn, whole_word
from trellisgui.views.decoding.viterbi_legend import (
    gap_entries,
    input_entries,
    legend_entries,
    legend_height,
    with_legend,
)
from trellisgui.views.decoding.viterbi_marks import places_in
from trellisgui.views.decoding.viterbi_narration import metric_rule, narration
from trellisgui.views.decoding.viterbi_nodes import empty_node, state_labels, unreached_node
from trellisgui.views.decoding.viterbi_remarks import tie_rule
from trellisgui.views.decoding.viterbi_scene import VITERBI_LABELS, ViterbiScene
from trellisgui.views.decoding.viterbi_sizes import STACKED_ROW, Sizes
from trellisgui.views.decoding.viterbi_words import block_ends, decoded_row_y, word_shapes
from trellisgui.views.trellises.notation_remarks import field_remarks

_TASK = (
    "Decode the received word with the Viterbi algorithm. Write the least path metric into each node, "
    "cross out the discarded branches, trace the best path back, and fill in the last {rows}."
)
_EXERCISE_MESSAGE = (0, 1, 1, 0, 1, 0, 1, 1)  # repeated or cut to the length that is needed
_MOST_STATES = 16
_MOST_BRANCHES = 400  # in the whole trellis; each takes an addition by hand
_SHEET_WIDTH = 516.0  # of the text on a sheet of paper, which is used if the page is the screen
_SHEET_HEIGHT = 600.0  # an exercise may fill a sheet, unless the page has a height of its own
_BLANK_WIDTH = 9.0  # of the line on which one decoded symbol is written
_BLANK_DROP = 5.0  # from the middle of the symbols to that line


def exercise_sheets(document: Document, page: Page, work: Work) -> tuple[Sheet, Sheet]:
    """Return the exercise and its solution, or raise CodeError if the word cannot be decoded by hand on this page."""
    # The dashes of a minimal trellis show its symbols already.
    document = VITERBI_LABELS.set(as_decoded(document), "none" if document.code.is_block else "output")
    _check_code(document)
    _check_word(ViterbiScene(document, decoding_run(document, work)))
    if replace(document.transmission, step=None) == Transmission():
        document = _with_errors(_with_other_example(document), work, from_end=True)
    elif document.transmission.is_bare_message:
        document = _with_errors(document, work)
    run = replace(decoding_run(document, work), sent=None)
    solved = ViterbiScene(DECODER_STEPS.at(document, None), run)
    blank = ViterbiScene(DECODER_STEPS.at(document, 0), run)

    page = replace(page, width=page.width or _SHEET_WIDTH, height=page.height or _SHEET_HEIGHT)
    strips = _strips(solved, page)
    blank_sizes = Sizes(blank, "pencil", has_margin_labels=not strips[0].sizes.label_width)
    blank_picture = strips_drawn([replace(strip, sizes=blank_sizes) for strip in strips], _blank_strip)
    solution = with_legend(strips_drawn(strips, worked_strip), legend_entries(solved), page)
    # The shorter legend of the exercise must not move its trellis.
    blank_picture = _centred(blank_picture, solution.width)
    exercise = with_legend(blank_picture, [*input_entries(blank), *gap_entries(blank)], page)

    subject = f"{'soft' if run.is_soft else 'hard'}-decision Viterbi decoding"
    reading = (*field_remarks(document.code.field, page), _label_remark(strips[0]))
    task = (
        Note(plain(_TASK.format(rows="two rows" if document.code.is_block else "row"))),
        *_rule_remarks(blank),
        *reading,
    )
    answer = (*narration(solved, work), *reading, remark(tie_rule(solved)))
    doubts = [Note(plain(doubt), "warning") for doubt in run.doubts]
    if not (run.is_soft or solved.wrong_places or None in run.received):
        doubts.append(warning("The received word is a codeword, so this exercise has no errors to correct."))
    return (
        Sheet(replace(exercise, height=solution.height), notes=task, title=plain(f"Exercise: {subject}")),
        Sheet(solution, notes=(*answer, *doubts), title=plain(f"Solution: {subject}")),
    )


def _with_other_example(document: Document) -> Document:
    """Return the document with a message that is as long as that of the built-in example, but differs from it."""
    message = write_symbols(example_message(unsized_frame(document), _EXERCISE_MESSAGE), document.code.q)
    return replace(document, transmission=Transmission(message))


def _with_errors(document: Document, work: Work, from_end: bool = False) -> Document:
    """Return the document with errors in its message's codeword, as many as two, that the decoder corrects."""
    frame, sent = encode_text(unsized_frame(document), document.transmission.message, work)
    changes = tuple((place, 1) for place in correctable_places(frame, sent, work, from_end))
    return replace(document, transmission=replace(document.transmission, changes=changes))


def _centred(drawing: Drawing, width: float) -> Drawing:
    """Return the drawing in the middle of a frame of this width."""
    return Drawing(width, drawing.height, tuple(moved(drawing.shapes, (width - drawing.width) / 2, 0)))


def _check_code(document: Document) -> None:
    """Refuse a code or a termination whose trellis cannot be worked by hand."""
    code = document.code
    if most_states(code) > _MOST_STATES:
        subject = "This code's minimal trellis" if code.is_block else "This encoder"
        raise CodeError(
            f"{subject} has {most_states(code):,} states, which is too many to decode by hand. "
            f"An exercise can have up to {_MOST_STATES}."
        )
    if document.termination.end == "same" and not code.is_block:
        raise CodeError(
            "A tail-biting word must be decoded once from every start state, and naming the best one would give away "
            "part of the answer. Choose zero-tail (subcode) or truncated for an exercise."
        )


def _check_word(scene: ViterbiScene) -> None:
    """Refuse a trellis whose branches cannot be told apart, or are too many to add up by hand."""
    if scene.fan > MOST_INPUT_STYLES:
        raise CodeError(
            f"{scene.fan} branches leave each state, which is too many to decode by hand. "
            f"An exercise can have up to {MOST_INPUT_STYLES}."
        )
    if scene.rows.has_parallel_branches:
        raise CodeError("This trellis has parallel branches, which could not be told apart in an exercise.")
    period = scene.trellis.period
    most_steps = _MOST_BRANCHES * period // sum(len(scene.rows.links(step)) for step in range(period))
    if scene.steps > most_steps:
        raise CodeError(
            f"This word has {scene.steps:,} steps, which is too many to decode by hand. "
            f"An exercise for this code can have up to {most_steps}."
        )


def _strips(scene: ViterbiScene, page: Page) -> list[Strip]:
    """Lay out the whole word, with the outputs on the branches if they have room there, or else in the margin."""
    legend = legend_height(legend_entries(scene), page)
    for has_margin_labels in (False, True):
        strips = whole_word(Sizes(scene, "pencil", has_margin_labels), page, legend)
        if not strips or not page.fits(strips_drawn(strips, lambda _: ())):
            continue
        if scene.labels == "none" or strips[0].sizes.margin_width or places_in(strips[0], cross_arm(scene))[0].labels:
            return strips
    raise CodeError(
        f"{scene.rows.count} states and {scene.steps} steps do not fit the page with room to write in the nodes. "
        "Choose a shorter word, or a code with fewer states."
    )


def _blank_strip(strip: Strip) -> list[Shape]:
    """Draw one strip of the exercise. Its shapes have no tags, since nothing in it responds to the pointer."""
    words = [replace(shape, tag=None) for shape in word_shapes(strip)]
    return [*_blank_branches(strip), *_blank_nodes(strip), *state_labels(strip), *words, *_blanks(strip)]


def _blank_branches(strip: Strip) -> Iterator[Shape]:
    """Draw every branch that a path can take. They are sorted by state, as the decoder's order would show who wins."""
    scene = strip.scene
    style = line_styles(scene)["survivors"]
    places = places_in(strip, cross_arm(scene))
    for step in strip.steps:
        for decision in sorted(scene.decisions(step)):
            dash = scene.dash(step, decision.target, decision.branch)
            line = replace(style, points=strip.ends(step, decision.source, decision.target), dash=dash)
            line = replace(line, part=survivor_part(dash))
            yield from with_marks(strip, step, decision._replace(survives=True), line, places[step])


def _blank_nodes(strip: Strip) -> Iterator[Shape]:
    """Draw an empty node wherever a path can be, and a dot elsewhere. The first node holds its metric, 0."""
    is_reached = np.isfinite(strip.scene.run.history.metrics)
    for time in range(strip.steps.start, strip.steps.stop + 1):
        for state in range(strip.scene.trellis.state_count(time)):
            if not is_reached[time, state]:
                yield unreached_node(strip, time, state)
            elif time:
                yield empty_node(strip, time, state)
            else:
                yield replace(empty_node(strip, time, state), text=plain(strip.scene.metric(0)))


def _blanks(strip: Strip) -> Iterator[Line]:
    """Draw a line under each step, on which its decoded symbols are to be written, and one for a block's message."""
    inputs = strip.scene.trellis.inputs
    y = decoded_row_y(strip) + (strip.sizes.lines_for(inputs, strip.step_width) - 1) * STACKED_ROW + _BLANK_DROP
    half = (inputs + 1) * _BLANK_WIDTH / 2
    for step in strip.steps:
        x = strip.x(step + 0.5)
        yield Line(((x - half, y), (x + half, y)), "muted", 0.4, part="blanks")
    if strip.scene.trellis.is_minimal:
        y += strip.sizes.bracket_drop()
        for left, right in block_ends(strip).values():
            x = (left + right) / 2
            half = min(right - left, (strip.scene.run.frame.inputs + 1) * _BLANK_WIDTH) / 2
            yield Line(((x - half, y), (x + half, y)), "muted", 0.4, part="blanks")


def _rule_remarks(scene: ViterbiScene) -> Iterator[Note]:
    """State the metric, and the rules for ties and for the end of the word."""
    run = scene.run
    if scene.trellis.is_minimal:
        signs = "A positive received value favours 0, and a negative one favours 1. " if run.is_soft else ""
        yield remark(signs + metric_rule(scene))
    elif run.is_soft:
        yield remark(
            "A positive received value favours 0, and a negative one favours 1. A branch's metric is the sum of the "
            "magnitudes of the values that its output contradicts."
        )
    else:
        yield remark("A branch's metric is the Hamming distance of its output from the received symbols.")
    if None in run.received or not run.frame.sent.all():
        yield remark("A symbol that is erased or not sent adds nothing.")
    yield remark(tie_rule(scene))
    yield remark(_ending_rule(scene))
    if run.frame.crc:
        yield remark("Decode the CRC's bits like those of the message.")


def _ending_rule(scene: ViterbiScene) -> str:
    """Say where the path ends, or for a block code how its message follows from the codeword."""
    code = scene.document.code
    if code.is_block:
        rows = ", ".join(write_symbols(row, code.q) for row in block_generator(code).tolist())
        return f"The path spells the codeword $uG$ of the message $u$, where $G$ has the rows {rows}."
    zero = scene.rows.name(0, 0)
    start = "in any state, each with metric 0" if scene.trellis.has_free_start else f"in state {zero}"
    if scene.trellis.end == "zero" and scene.trellis.has_free_start:
        return f"The path starts {start}, and ends in state {zero}."
    if scene.trellis.end == "zero":
        return f"The path starts and ends in state {zero}."
    states = scene.rows.states(0)
    first = "uppermost" if states == sorted(states) else "one whose digits, read backwards, are least"
    return f"The path starts {start}, and ends where the metric is least; in a tie take the {first}."


def _label_remark(strip: Strip) -> Note:
    if strip.scene.trellis.is_minimal:
        return remark("The line of a branch shows its symbol, as in the legend.")
    if strip.sizes.margin_width:
        return remark("Left of each state are the outputs of its branches, in the order of the legend's inputs.")
    if strip.scene.document.code.puncture:
        return remark("Branches are labelled with the outputs that are sent.")
    return remark("Branches are labelled with their outputs.")
