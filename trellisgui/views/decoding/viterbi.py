"""Build the view "Viterbi algorithm": the decoding of a document's word on the unrolled trellis, at any step.

At each step the algorithm adds a branch metric to each path metric, and keeps for each state the branch with the least
sum, its survivor. After the last step it traces the best path back.

`viterbi_scene.py` says what the picture holds, and `viterbi_layout.py` places it in strips. Lengths are in points. This
module draws the nodes, joins them with the branches, the rows of symbols and the legend, and writes the notes. A
shape's `part` is the name by which the legend and an author's edits refer to it.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. An omission is a note on what is left out, and counts as a warning; a remark is a routine note for the
caption. A strip is a run of steps in one row. The scene's `now` is the time that the algorithm has reached, and
`traced` is the number of steps traced back. With more than 16 states the scene has no metrics, and no nodes are drawn.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import TINY, Label, Shape, bounds_of, moved
from trellisgui.graphics.shapes.small_shapes import dot, plate
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark, warning
from trellisgui.graphics.text.rich import Rich, math_text, plain
from trellisgui.views.decoding.document_word import decoding_run, is_decided_by_tie
from trellisgui.views.decoding.viterbi_branches import DECODED_TINT, bands, branches, merging_time
from trellisgui.views.decoding.viterbi_layout import (
    DOTS_WIDTH,
    MARGIN_GAP,
    STRIP_GAP,
    SUM_GAP,
    Strip,
    strips_of,
    text_width,
)
from trellisgui.views.decoding.viterbi_legend import with_legend
from trellisgui.views.decoding.viterbi_remarks import channel_remarks, failure_remarks, tie_remarks
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.viterbi_words import word_shapes
from trellisgui.views.decoding.wording import count_text, outcome_notes, reading_notes, wants_hexadecimal
from trellisgui.views.trellises.notation_remarks import field_remarks

_MOST_STATES = 1024
_WIDE_PAGE = 400  # points
_UNREACHED_DOT = 1.8  # the diameter of a node that has no metric
_NAME_SPACING = 16  # at least, between the names of two out of many states


def viterbi_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the algorithm at the document's step, with a legend under it or beside it."""
    if document.code.entered_states > _MOST_STATES:
        raise CodeError(
            f"The survivors of up to {_MOST_STATES:,} states can be drawn. The view “Encode and decode” takes more."
        )
    scene = ViterbiScene(document, decoding_run(document, work), _is_narrow(page))
    strips = strips_of(scene, page)
    shapes: list[Shape] = []
    for strip in strips:
        strip_shapes = [
            *bands(strip),
            *branches(strip),
            *_nodes(strip),
            *_node_labels(strip),
            *_continuation_dots(strip),
            *word_shapes(strip, page.is_screen),
        ]
        if shapes:
            strip_shapes = moved(strip_shapes, 0, bounds_of(shapes)[3] + STRIP_GAP - bounds_of(strip_shapes)[1])
        shapes += strip_shapes
    drawing = with_legend(scene, shapes, page)
    notes = (
        *_progress_notes(strips[0], work),
        *field_remarks(document.code.field, page),
        *(() if page.is_screen else channel_remarks(scene)),
        *_caption_notes(strips[0], page),
        *_label_notes(strips[0], shapes),
        *(() if page.is_screen else (*tie_remarks(scene, shapes), *failure_remarks(scene))),
        *reading_notes(scene.run),
        hint("Click a received symbol to corrupt or erase it."),
    )
    return Sheet(drawing, notes=notes, run=2 * scene.steps, title=_title(scene))


def _is_narrow(page: Page) -> bool:
    """Tell whether the page is a column of print, which cannot be zoomed."""
    return not page.is_screen and page.size[0] < _WIDE_PAGE


def _lies_under_sums(strip: Strip, time: int, state: int) -> bool:
    """Tell whether the text of the newest sums would run over this node."""
    scene = strip.scene
    if time <= scene.now or state not in scene.sums:
        return False
    reach = strip.sizes.box_width + 2 * SUM_GAP + text_width(scene.sums[state])
    return (time - scene.now) * strip.step_width < reach


def _nodes(strip: Strip) -> Iterator[Shape]:
    """Draw a reached node as a box with its path metric, which is square after a tie, and other nodes as dots."""
    scene = strip.scene
    if not scene.has_metrics:
        return
    history = scene.run.history
    decoded_states = history.states
    sizes = strip.sizes
    for time in range(strip.steps.start, strip.steps.stop + 1):
        tied_states = []
        if 0 < time <= scene.now:
            tied_states = np.flatnonzero(history.comparison(time - 1).ties).tolist()
        for state, metric in enumerate(history.metrics[time].tolist()):
            x, y = strip.at(time, state)
            if time <= scene.now and metric < np.inf:
                text = plain(scene.metric(metric))
                box = plate(x, y, sizes.box_width, sizes.box_height, text, part=f"metric/{state}/at-{time}")
                if scene.traced and time >= scene.steps - scene.traced and state == decoded_states[time]:
                    box = replace(box, fill="gold", tint=DECODED_TINT)
                yield replace(box, round=state not in tied_states, outline="text", size=sizes.metric_size)
            elif not _lies_under_sums(strip, time, state):
                yield dot(x, y, _UNREACHED_DOT, "faint", part="unreached")


def _node_labels(strip: Strip) -> Iterator[Label]:
    """Write the newest sums after their nodes, and the states' names, with their branches' labels if those go there."""
    scene = strip.scene
    for state, text in scene.sums.items():
        x, y = strip.at(scene.now, state)
        left = x + strip.sizes.box_width / 2 + SUM_GAP
        yield Label(left, y, plain(text), "left", size=TINY, part=f"comparison/{state}")
    for state in _named_states(strip):
        _, y = strip.at(0, state)
        yield Label(strip.names_right, y, plain(scene.state_name(state)), "right", size=TINY, part=f"state/{state}")
        if strip.sizes.margin_width:
            right = strip.names_right - strip.sizes.name_width - MARGIN_GAP
            yield Label(right, y, plain(scene.labels_from(state)), "right", "blue", TINY, part=f"label/{state}")


def _named_states(strip: Strip) -> list[int]:
    """Return the states that get a name: all if they are few, and otherwise evenly spaced ones and the last."""
    order = strip.scene.order
    if strip.scene.has_metrics:
        return order
    stride = 1
    while stride * strip.state_spacing < _NAME_SPACING:
        stride *= strip.scene.document.code.field.characteristic
    return [*order[:-1:stride], order[-1]]


def _continuation_dots(strip: Strip) -> Iterator[Label]:
    """Draw dots on each side of the trellis on which steps are left out."""
    if not strip.is_excerpt:
        return
    reach = (strip.sizes.box_width + DOTS_WIDTH) / 2 + 1
    y = strip.bottom / 2
    if strip.steps.start:
        yield Label(-reach, y, math_text("⋯"), size=TINY, part="earlier")
    is_beside_sums = any(_lies_under_sums(strip, strip.steps.stop + 1, state) for state in strip.scene.sums)
    if strip.steps.stop < strip.scene.steps and not is_beside_sums:
        yield Label(strip.x(strip.steps.stop) + reach, y, math_text("⋯"), size=TINY, part="later")


def _title(scene: ViterbiScene) -> Rich:
    """Return the words with which the caption begins."""
    decisions = "soft" if scene.run.is_soft else "hard"
    decoding = f"{decisions}-decision Viterbi decoding"
    if scene.traced == scene.steps:
        return plain(decoding[0].upper() + decoding[1:])
    if scene.traced:
        return plain(f"Traceback in {decoding}")
    return plain(f"Step {scene.now} in {decoding}")


def _progress_notes(strip: Strip, work: Work) -> list[Note]:
    """Say what the algorithm is doing, and up to which time all survivors are one path; or at the end, the outcome."""
    scene = strip.scene
    if scene.traced == scene.steps:
        return outcome_notes(scene.run, wants_hexadecimal(scene.document), is_decided_by_tie(scene.document, work))
    if scene.traced:
        return [Note(plain(f"Tracing back, at time {scene.steps - scene.traced}."))]
    rule = "each state keeps the least sum of a path metric and a branch metric" if scene.now else "the metric is 0"
    notes = [Note(plain(f"Step {scene.now} of {scene.steps}: {rule}."))]
    surviving = scene.run.history.ancestors(scene.now, strip.steps.start)
    merged = max((time for time, states in surviving.items() if len(states) == 1), default=0)
    if merged:
        depth = count_text(scene.now - merged, "step")
        notes.append(Note(plain(f"All survivors agree up to time {merged}, {depth} back.")))
    return notes


def _caption_notes(strip: Strip, page: Page) -> Iterator[Note]:
    """Yield the sentences that a reader needs beside the legend, and those on what is left out."""
    scene = strip.scene
    if not scene.has_metrics:
        yield remark(
            f"The survivors are those at time {merging_time(strip)}. Metrics and discarded branches are not drawn."
        )
    elif scene.run.is_soft:
        yield remark(
            "Nodes hold path metrics, which add the magnitudes of the received values that a path contradicts."
        )
    elif not page.is_screen:  # the window's line on the outcome says as much
        yield remark("Nodes hold the survivors' Hamming distances from the received word.")
    if strip.step_width < strip.sizes.stack_width:
        yield remark("A dot marks each step in which a received value has the wrong sign.")
    if scene.sums:
        yield remark("Each sum is a path metric plus the metric of a branch, whose output is in parentheses.")
    if scene.has_metrics and not scene.has_discarded:
        yield remark("Discarded branches are not drawn.")
    elif scene.has_metrics and scene.has_parallel_branches:
        yield remark("Of parallel branches only the best is drawn.")
    if scene.run.frame.termination.end == "same":
        yield remark(f"The paths start in the best start state, {scene.state_name(scene.run.history.states[0])}.")
    if strip.is_excerpt:
        yield omission(f"Only steps {strip.steps.start + 1} to {strip.steps.stop} of {scene.steps:,} are drawn.")


def _label_notes(strip: Strip, shapes: Sequence[Shape]) -> list[Note]:
    """Say what the labels are, or why those that were asked for are missing."""
    scene = strip.scene
    if scene.labels == "none" or not scene.now:
        return []
    if not any(shape.part.startswith("label/") for shape in shapes):
        return [warning("The branches lie too close for labels. “Viterbi as a table” lists their outputs and metrics.")]
    meaning = {"output": "outputs", "input/output": "inputs and outputs", "metric": "metrics"}[scene.labels]
    if strip.sizes.margin_width:
        return [remark(f"Left of each state are the {meaning} of its branches, from the zero input up.")]
    return [remark(f"Branches are labelled with their {meaning}.")]
