"""Build the view "Viterbi algorithm": the decoding of a document's word on the unrolled trellis, at any step.

At each step the algorithm adds a branch metric to each path metric, and keeps for each state the branch with the least
sum, its survivor. After the last step it traces the best path back. A block code is decoded on its minimal
trellis, with a step for each code symbol.

`viterbi_scene.py` says what the picture holds, and `viterbi_layout.py` places it in strips. This module joins the
nodes, the branches, the rows of symbols and the legend, and writes the notes. A shape's `part` is the name by which an
author's edits refer to it.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. An omission is a note on what is left out, and counts as a warning; a remark is a routine note for the
caption. A strip is a run of steps in one row. The scene's `now` is the time that the algorithm has reached, and
`traced` is the number of steps traced back. With more than 16 states the scene has no metrics, and no nodes are drawn.
"""

from collections.abc import Iterator, Sequence

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Shape
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark, warning
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.decoding.document_word import check_branches, check_minimal_trellis, decoding_run
from trellisgui.views.decoding.viterbi_branches import bands, branches, merging_time
from trellisgui.views.decoding.viterbi_layout import Strip, strips_drawn, strips_of
from trellisgui.views.decoding.viterbi_legend import legend_entries, legend_height, with_legend
from trellisgui.views.decoding.viterbi_narration import narration, output_noun, output_place
from trellisgui.views.decoding.viterbi_nodes import continuation_dots, nodes, state_labels, sum_labels
from trellisgui.views.decoding.viterbi_remarks import channel_remarks, failure_remarks, tie_remarks
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.viterbi_words import word_shapes
from trellisgui.views.decoding.wording import count_text, reading_notes
from trellisgui.views.trellises.notation_remarks import field_remarks

_MOST_STATES = 1024


def viterbi_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the algorithm at the document's step, with a legend under it or beside it."""
    check_minimal_trellis(document, _MOST_STATES, "The Viterbi algorithm can be drawn")
    if document.code.entered_states > _MOST_STATES:
        raise CodeError(
            f"The survivors of up to {_MOST_STATES:,} states can be drawn. The table under “Words” takes more."
        )
    check_branches(document)
    scene = ViterbiScene(document, decoding_run(document, work), is_stepped=page.is_slide or page.is_screen)
    strips = strips_of(scene, page, legend_height(legend_entries(scene), page))
    entries = legend_entries(scene, strips[0].has_crosses, strips[0].has_discarded)
    picture = strips_drawn(strips, worked_strip)
    notes = (
        *narration(scene, work, strips[0].has_outputs_in_sums),
        *_merging_notes(strips[0]),
        *field_remarks(document.code.field, page),
        *(() if page.is_screen else channel_remarks(scene)),
        *_caption_notes(strips[0], page),
        *([remark("The trellis is continued from one row to the next.")] if len(strips) > 1 else []),
        *_running_remarks(strips, picture.shapes),
        *_label_notes(strips[0], picture.shapes),
        *(() if page.is_screen else (*tie_remarks(scene, picture.shapes), *failure_remarks(scene))),
        *reading_notes(scene.run),
        hint("Click a received symbol to corrupt or erase it."),
    )
    return Sheet(with_legend(picture, entries, page), notes=notes, run=2 * scene.steps, title=_title(scene))


def worked_strip(strip: Strip) -> list[Shape]:
    """Draw one strip as far as the algorithm has come."""
    return [
        *bands(strip),
        *branches(strip),
        *nodes(strip),
        *sum_labels(strip),
        *state_labels(strip),
        *continuation_dots(strip),
        *word_shapes(strip),
    ]


def _title(scene: ViterbiScene) -> Rich:
    """Return the words with which the caption begins."""
    decisions = "soft" if scene.run.is_soft else "hard"
    decoding = f"{decisions}-decision Viterbi decoding"
    if scene.trellis.is_minimal:
        decoding += " on the minimal trellis"
    if scene.is_finished:
        return plain(decoding[0].upper() + decoding[1:])
    if scene.traced:
        return plain(f"Traceback in {decoding}")
    return plain(f"Step {scene.now} in {decoding}")


def _merging_notes(strip: Strip) -> Iterator[Note]:
    """Say up to which time all survivors are one path, while the algorithm goes forwards."""
    scene = strip.scene
    if scene.traced:
        return
    surviving = scene.run.history.ancestors(scene.now, strip.steps.start)
    merged = max((time for time, states in surviving.items() if len(states) == 1), default=0)
    if 0 < merged < scene.now:
        back = count_text(scene.now - merged, "step")
        yield Note(plain(f"All survivors agree up to {scene.rows.time_noun} {merged}, {back} back."))


def _running_remarks(strips: Sequence[Strip], shapes: Sequence[Shape]) -> Iterator[Note]:
    """Explain the sums and the pale branches, unless the narration or the legend does."""
    scene = strips[0].scene
    if any(strip.has_outputs_in_sums for strip in strips):
        if scene.now > 1:  # the first step's narration says so
            yield remark(
                "Each sum is a path metric plus the metric of a branch, "
                f"whose {output_noun(scene)} is {output_place(scene)}."
            )
    elif any(strip.sums for strip in strips):
        yield remark("After each of the newest nodes stand the metrics of the paths that it compares.")
    if scene.has_metrics and not scene.is_stepped and any(shape.part == "abandoned" for shape in shapes):
        yield remark("Pale branches belong to former survivors.")


def _caption_notes(strip: Strip, page: Page) -> Iterator[Note]:
    """Yield the sentences that a reader needs beside the legend, and those on what is left out."""
    scene = strip.scene
    if not scene.has_metrics:
        yield remark(_why_no_metrics(strip))
    elif scene.run.is_soft:
        yield remark(
            "Nodes hold path metrics, which add the magnitudes of the received values that a path contradicts."
        )
    elif not page.is_screen:  # the window's line on the outcome says as much
        yield remark("Nodes hold the survivors' Hamming distances from the received word.")
    if scene.is_finished and strip.step_width < strip.sizes.stack_width:
        yield remark("A dot marks each step in which a received value has the wrong sign.")
    if scene.has_metrics and not strip.has_discarded:
        yield remark("Discarded branches are not drawn.")
    elif scene.has_metrics and scene.rows.has_parallel_branches:
        yield remark("Of parallel branches only the best is drawn.")
    if scene.trellis.end == "same":
        yield remark(f"The paths start in the best start state, {scene.rows.name(0, scene.run.history.states[0])}.")
    if scene.trellis.has_free_start:
        yield remark("The start state is unknown, so every state starts with metric 0.")
    if strip.is_excerpt:
        yield omission(f"Only steps {strip.steps.start + 1} to {strip.steps.stop} of {scene.steps:,} are drawn.")


def _why_no_metrics(strip: Strip) -> str:
    """Say what a picture of many states shows in place of the metrics."""
    if strip.scene.trellis.is_minimal:
        return f"With up to {strip.scene.rows.count:,} states, there is no room for metrics and discarded branches."
    return f"The survivors are those at time {merging_time(strip)}. Metrics and discarded branches are not drawn."


def _label_notes(strip: Strip, shapes: Sequence[Shape]) -> list[Note]:
    """Say what the labels are, or why those that were asked for are missing."""
    scene = strip.scene
    if scene.labels == "none" or not scene.now:
        return []
    if not any(shape.part.startswith("label/") for shape in shapes):
        return [warning("The branches lie too close for labels. “Viterbi as a table” lists their outputs and metrics.")]
    meaning = {"output": "outputs", "input/output": "inputs and outputs", "metric": "metrics"}[scene.labels]
    if scene.trellis.is_minimal and scene.labels != "metric":
        meaning = "code symbols"
    if strip.sizes.margin_width:
        return [remark(f"Left of each state are the {meaning} of its branches, from the zero input up.")]
    return [remark(f"Branches are labelled with their {meaning}.")]
