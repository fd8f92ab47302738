"""A part that is drawn in several places has one text, and a drag moves a whole legend or a single label."""

from functools import cache

import numpy as np
import pytest

from tests.graphics.test_edits import proof, words
from tests.views.documents import document
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.edits.on_drawings import middle_of
from trellisgui.graphics.shapes.drawing import Label, Line, part_of
from trellisgui.graphics.text.author_markup import from_markup
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import kinds_in

BOTH = document(sections=6, side="both")
DIAGRAMS = [kind.name for kind in kinds_in("diagram") if kind.figure == "drawing"]


@cache
def unedited(kind):
    return proof(BOTH, kind)


def displaced(before, after):
    """The shapes that have moved against the rest of the figure, which may have grown, and by how much."""
    pairs = list(zip(before.drawing.shapes[1:], after.drawing.shapes[1:], strict=True))
    shifts = np.array([np.subtract(new.bounds[:2], old.bounds[:2]) for old, new in pairs])
    shifts = (shifts - np.median(shifts, axis=0)).round(3)
    return [(old, tuple(shift)) for (old, _), shift in zip(pairs, shifts, strict=True) if shift.any()]


def drag(made, kind, shape, dx, dy):
    shown, point = proof(made, kind), middle_of(shape)
    return shown.dragged(made, shown.held_at(shown.part_at(point, 2), point), dx, dy)


def spelt(shape):
    return "—" if isinstance(shape, Line) else as_text(shape.text)


@pytest.mark.parametrize(("kind", "owner"), [("trellis", ""), ("panels", "trellis:")])
@pytest.mark.parametrize("part", ["key/input-0", "key/input-1", "input-0"])
def test_a_drag_moves_the_whole_legend_that_is_held_and_no_other(kind, owner, part):
    shown = unedited(kind)
    held = shown.shapes_of(owner + part)[-1]
    made = drag(BOTH, kind, held, 12, -7)
    shapes, shifts = zip(*displaced(shown, proof(made, kind)), strict=True)
    assert [spelt(shape) for shape in shapes] == ["—", "input 0", "—", "input 1"]
    assert held in shapes and set(shifts) == {(12, -7)}
    assert proof(made, kind).reset(made, owner + "key/input-0") == BOTH


def test_the_swatches_of_a_map_move_with_their_legend():
    made = document("ccsds", side="code")
    shown = proof(made, "hwam")
    after = proof(drag(made, "hwam", shown.shapes_of("key/weights")[0], 0, 9), "hwam")
    assert {"key/weights", "weight/0", "key/weight-0"} <= {shape.part for shape, _ in displaced(shown, after)}


@pytest.mark.parametrize("kind", DIAGRAMS)
def test_a_text_that_is_drawn_several_times_is_shown_once_and_rewritten_everywhere(kind):
    shown = unedited(kind)
    for part in shown.parts():
        texts = [as_text(s.text) for s in shown.shapes_of(part) if not isinstance(s, Line) and s.text]
        if len(texts) > 1 and len(set(texts)) == 1:
            assert as_text(from_markup(shown.facts(part).text)) == texts[0]
            assert words(shown.changed(BOTH, part, text="Q"), kind).count("Q") >= len(texts), part


@pytest.mark.parametrize(("kind", "part"), [("hwam", "code/state/1/label"), ("generator", "text/11")])
def test_one_copy_of_a_label_is_dragged_alone(kind, part):
    shown = unedited(kind)
    held = shown.shapes_of(part)[1]
    assert displaced(shown, proof(drag(BOTH, kind, held, 3, 2), kind)) == [(held, (3, 2))]


def test_a_row_name_of_the_decoder_is_dragged_like_any_label():
    shown = unedited("viterbi")
    (held,) = shown.shapes_of("received/name")
    assert displaced(shown, proof(drag(BOTH, "viterbi", held, 0, 3), "viterbi")) == [(held, (0, 3))]


def test_legends_that_say_different_things_are_rewritten_apart():
    made = document("[1+D, 1, D]", side="both")
    shown = proof(made, "trellis")
    own, dual = (part for part in shown.parts() if part.startswith("key/input-1"))
    assert (shown.facts(own).text, shown.facts(dual).text) == ("input 1", "input 01")
    assert proof(shown.changed(made, own, text="one"), "trellis").facts(dual).text == "input 01"
    assert proof(shown.changed(made, dual, text="one"), "trellis").facts(own).text == "input 1"
    saved = proof(made.with_edit(Edit("trellis", "key/input-1", colour="wine")), "trellis")
    assert [saved.shapes_of(part)[0].ink for part in (own, dual)] == ["wine", "wine"]


def test_a_saved_edit_that_moves_one_word_of_the_legends_still_does():
    after = proof(BOTH.with_edit(Edit("trellis", "key/input-0", dx=-5, dy=2)), "trellis")
    moves = [(spelt(shape), shift) for shape, shift in displaced(unedited("trellis"), after)]
    assert moves == [("input 0", (-5, 2))] * 2


def test_a_legend_is_hidden_whole_and_the_other_keeps_its_name():
    after = proof(unedited("trellis").changed(BOTH, "legend/1", hidden=True), "trellis")
    assert not after.shapes_of("legend/1") and len(after.shapes_of("legend/2")) == 4
    assert [part_of(shape) for shape in after.drawing.shapes if isinstance(shape, Label)].count("key/input-0") == 1
