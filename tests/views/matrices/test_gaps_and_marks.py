"""What the drawn matrices leave out, shade and frame, on blocks and selections without symmetry."""

import operator

import numpy as np
import pytest

from tests.views.documents import document, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Label, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.options import AUTO_SIDE, POWER
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.matrices import heat_map, hwam, hwam_view
from trellisgui.views.matrices.generator import GENERATOR_FORM
from trellisgui.views.matrices.generator_excerpt import excerpt_of
from trellisgui.views.matrices.state_matrix import Highlights


def code_side(made):
    return side_of(made, dual=False)


def in_digits(made, width=None):
    return sheet("generator", GENERATOR_FORM.set(AUTO_SIDE.set(made, "code"), "digits"), width)


def labels(built):
    return [shape for shape in built.figure.shapes if isinstance(shape, Label)]


def boxes(built, kind):
    return [s for s in built.figure.shapes if isinstance(s, Node) and s.tag and s.tag.kind == kind]


def test_a_generator_matrix_is_named_by_its_true_dimension():
    """Tail-biting maps the input 1111 of this catastrophic encoder to zero."""
    built = in_digits(document("[1+D, 1+D^2]", 4, as_entered=True))
    assert any("(8, 3)" in as_text(label.text) for label in labels(built))


@pytest.mark.parametrize(("sections", "has_gap"), [(7, False), (8, True), (9, True)])
def test_even_the_shortest_gap_is_reported(sections, has_gap):
    built = in_digits(document("(5, 7)", sections), width=100)
    assert any(as_text(label.text) == "⋱" for label in labels(built)) == has_gap
    assert any(note.tone == "omission" for note in built.notes) == has_gap


def test_the_dots_lie_midway_between_the_rows_above_and_below_the_gap():
    built = in_digits(document("(5, 7)", 40, "subcode"))
    (dots,) = (label.y for label in labels(built) if as_text(label.text) == "⋱")
    rows = sorted(box.y - dots for box in boxes(built, "row"))
    assert rows == pytest.approx([-offset for offset in reversed(rows)])


def test_the_running_frame_follows_a_path_that_begins_late():
    late = Selection("path", time=2, inputs=((1,), (0,), (0,)), step=2)
    built = in_digits(document("(5, 7)", 6, selection=late))
    sections = sorted({label.x for label in labels(built) if as_text(label.text) == "11"})
    assert [sections.index(shape.x) for shape in built.figure.shapes if shape.part == "running"] == [3]


def test_every_nonzero_input_marks_its_row():
    path = Selection("path", inputs=((2,), (0,), (1,), (0,)))
    built = in_digits(document("[1, 1+D] over GF(3)", 4, selection=path))
    marked = {shape.y for shape in built.figure.shapes if isinstance(shape, Node) and shape.fill == "accent"}
    assert [box.y in marked for box in boxes(built, "row")] == [True, False, True, False]


@pytest.mark.parametrize("sections", [21, 22])
@pytest.mark.parametrize("room", [8, 10, 12])
def test_an_excerpt_has_the_rows_of_the_whole_matrix_that_lie_in_its_ends(sections, room):
    """The common factor 1 + D + D² costs tail-biting two rows if 3 divides N."""
    side = code_side(document("[1+D+D^2, 1+D^3]", sections, as_entered=True))
    whole, excerpt = (excerpt_of(side, each, Work()) for each in (sections, room))
    end = excerpt.sections_before_gap
    expected = {
        shift: np.concatenate([row[:end], row[-end:]]).tolist()
        for shift, row, span in zip(whole.shifts, whole.rows, whole.spans, strict=True)
        if not span[end:-end].any()
    }
    assert dict(zip(excerpt.shifts, excerpt.rows.tolist(), strict=True)) == expected


def test_a_row_with_a_crc_is_shaded_in_every_section_with_a_nonzero_symbol():
    excerpt = excerpt_of(code_side(document("(5, 7)", 8, "subcode").with_block(crc=Crc(0xB))), 8, Work())
    assert (excerpt.spans != 0).tolist() == [[any(symbols) for symbols in row] for row in excerpt.rows.tolist()]


@pytest.mark.parametrize(("heaviest", "hues"), [(8, 7), (9, 1)])
def test_weights_have_a_hue_each_or_else_all_share_one(heaviest, hues):
    colours = heat_map._Colours(2, heaviest, "blue", 1)
    assert len({colours.hue(weight) for weight in range(2, heaviest + 1)}) == hues


@pytest.mark.parametrize(("text", "has_parallel_branches"), [("[1, 1+D]", False), ("[1, 1+D, 0; 1, 1, 1]", True)])
def test_a_map_of_parallel_branches_says_that_it_shows_least_weights(text, has_parallel_branches):
    assert bool(heat_map.map_omissions(code_side(document(text)), [0, 1], [0, 1], 1)) == has_parallel_branches


@pytest.mark.parametrize(
    ("is_summed", "outlined"), [(operator.eq, 4), (lambda source, _: source == 0, 4), (lambda *_: True, 0)]
)
def test_a_map_outlines_the_summed_entries_unless_all_are_summed(is_summed, outlined):
    highlights = Highlights(shaded=is_summed)
    *entries, _frame = heat_map._outlines(range(4), range(4), 10, highlights)
    assert len(entries) == outlined


def test_a_matrix_is_called_cut_as_soon_as_one_weight_is_not_counted():
    side = code_side(document("(5, 7)", 40))
    counted = hwam._Matrix(side, side.block, 80).counted_weight
    assert [hwam._Matrix(side, side.block, limit).is_cut for limit in (counted, counted + 1)] == [False, True]


@pytest.mark.parametrize(("sections", "counts_words"), [(1, False), (4, True)])
def test_sums_are_called_enumerators_only_if_they_are_on_both_sides(sections, counts_words):
    """In one section, the 8 branches of (5, 7) spell only 4 words."""
    made = document("(5, 7)", sections, "projection")
    remark = hwam_view._sum_remark([side_of(made, dual) for dual in (False, True)], Work())
    assert ("enumerator" in as_text(remark.text)) == counts_words


def test_the_shaded_row_and_the_marked_entry_are_not_transposed():
    made = document("(5, 7)", 3, "truncated", selection=Selection("entry", source=1, target=2))
    entries = boxes(sheet("hwam", POWER.set(AUTO_SIDE.set(made, "code"), "N")), "entry")
    assert {(box.tag.source, box.tag.target) for box in entries if box.fill} == {(0, 0), (0, 1), (0, 2), (0, 3)}
    assert [(box.tag.source, box.tag.target) for box in entries if box.outline] == [(1, 2)]


def test_a_dual_that_was_not_asked_for_does_not_turn_the_matrix_into_a_map():
    """This page has room for one matrix of 8 states in polynomials, but for two only as maps."""
    assert not heat_map.is_map(sheet("hwam", document("(13, 17)"), width=170).figure)
