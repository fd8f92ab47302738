"""Strips, rings and trees label each step truly, and change what they show exactly at their limits."""

import re
from dataclasses import replace

import pytest

from tests.views.documents import document, said, sheet
from trellisgui import CodeError
from trellisgui.analysis.light_paths import LightPath, LightPaths
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import PROJECTION
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Label, Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import one_side, side_of
from trellisgui.views.paths import ring, strip_key, strip_shapes, tree, unrolled_contents
from trellisgui.views.paths.highlighted_paths import HighlightedPath, _input_text, _light_description
from trellisgui.views.paths.labels_in_margin import _heading, margin_table
from trellisgui.views.paths.labels_on_branches import _steps_with_new_bundles, labelled_steps, with_labels
from trellisgui.views.paths.strip import Strip, StripContent
from trellisgui.views.paths.unrolled_margins import _rows_of_light_paths

PUNCTURED = "(7, 5)\npuncture: 11;10"
TWO_INPUTS = "[1+D, D, 1; D, 1, 1+D]"


def side(text="(7, 5)", sections=8, termination="subcode", **view):
    return one_side(document(text, sections, termination, **view))


def walk(shown, bits, source=0):
    return tuple(shown.trellis.walk(source, [tuple(map(int, section)) for section in bits.split()]))


def path(shown, bits, time=0, **facts):
    return HighlightedPath(dict(enumerate(shown.in_steps(walk(shown, bits)), time)), "p", "p", "p", **facts)


def strip(shown, background="all", paths=(), times=range(4), now=None, pitch=30):
    made = Strip(StripContent(shown, shown.window(64), background, paths, now=now), pitch)
    made.spread(dict.fromkeys(times, 60))
    return made


def words(shapes):
    return [as_text(shape.text) for shape in shapes if isinstance(shape, Label)]


def notes_text(notes):
    return " ".join(as_text(note.text) for note in notes)


def chosen_content(made, form="auto", dual=False):
    return unrolled_contents.choose_content(made, side_of(made, dual), form, Work(), most_rows=8)


@pytest.mark.parametrize(("order", "text"), [(7, "110"), (11, "1 1 0")])
def test_inputs_that_can_have_two_digits_are_kept_apart(order, text):
    assert _input_text(side(f"[1, 1+D] over GF({order})"), [(1,), (1,), (0,)]) == text


def test_only_steps_of_all_zero_inputs_are_dropped_from_a_paths_name():
    shown = side(TWO_INPUTS)
    light = LightPath(walk(shown, "11 01 00 00"))
    assert _light_description(shown, light, LightPaths((light,), 4, 4, 1)) == "input 11 01 00…"


@pytest.mark.parametrize(("order", "has_table"), [(16, True), (17, False)])
def test_a_margin_has_up_to_sixteen_columns(order, has_table):
    assert bool(margin_table(strip(side(f"[1, 1] over GF({order})")), 5000)) == has_table


@pytest.mark.parametrize(("background", "samples"), [("all", 2), ("faint", 0)])
def test_a_margin_is_headed_by_line_styles_only_if_the_backdrop_has_them(background, samples):
    drawn = strip(side(), background)
    heading = _heading(drawn, margin_table(drawn, 500), 0)
    assert sum(isinstance(shape, Line) and shape.part.startswith("input-") for shape in heading) == samples


def test_steps_that_send_the_same_symbols_from_other_outputs_are_both_labelled():
    drawn = strip(side("[1, 1, 1+D]\npuncture: 10;01;11", termination="tail-biting"))
    assert _steps_with_new_bundles(drawn, range(4)) == [0, 1]


def test_every_step_of_a_long_period_is_labelled_with_its_own_deletions():
    drawn = strip(side("[1, 1+D]\npuncture: 11111;11010", termination="tail-biting"), times=range(6))
    labelled = labelled_steps(drawn, 60, 500)
    labels = [shape for shape in with_labels(drawn, labelled, []) if isinstance(shape, Label)]
    crosses = {(label.tag.time, "×" in as_text(label.text)) for label in labels}
    assert crosses == {(0, False), (1, False), (2, True), (3, False), (4, True)}


def test_the_row_of_a_light_path_shows_the_deletions_of_each_step():
    shown = side(PUNCTURED)
    (row,) = _rows_of_light_paths(StripContent(shown, range(4), "faint", [path(shown, "10 00", is_light=True)]))
    assert [as_text(text) for text, _ in row.cells.values()] == ["11", "1×", "11", "0×"]


@pytest.mark.parametrize(("count", "rows"), [(6, 6), (7, 0)])
def test_up_to_six_light_paths_have_rows_of_labels(count, rows):
    paths = [path(side(), "1 0 0", time, is_light=True) for time in range(count)]
    assert len(_rows_of_light_paths(StripContent(side(), range(4), "faint", paths))) == rows


@pytest.mark.parametrize(("sections", "length"), [(2, 8), (12, 12)])
def test_a_ring_holds_its_event_and_closes_all_paths_but_the_growing_one(sections, length):
    paths = [path(side(), "1 0 0"), path(side(), "1 0 0", is_current=True)]
    closed = ring._closed(StripContent(side(), range(4), "all", paths), sections, is_growing=True)
    assert closed.side.block.sections == length
    assert [each.is_zero_elsewhere for each in closed.paths] == [True, False]


def test_a_dense_ring_says_that_the_first_symbol_changes_fastest_only_if_it_does():
    captions = [
        notes_text(ring._reading_notes(strip(side(**view), pitch=1))) for view in ({}, {"state_order": "matlab"})
    ]
    assert ["first symbol" in caption for caption in captions] == [True, False]


def key_of(drawn, lines):
    return [text for entry in strip_key._input_entries(drawn, lines) for text in words(entry.shapes)]


def test_the_key_names_four_inputs_and_takes_no_example_from_a_faint_backdrop():
    shown = side(TWO_INPUTS)
    lines = [Line((), shown.ink, dash=shown.dash([b]), tag=shown.branch_tag([b])) for b in shown.branches([0])]
    backdrop = [replace(line, ink="faint", dash=0) for line in lines]
    assert [text[-2:] for text in key_of(strip(shown), lines + backdrop)] == ["00", "01", "10", "11"]


@pytest.mark.parametrize(("time", "is_loose"), [(6, True), (7, False)])
def test_a_path_that_runs_to_the_end_of_the_block_has_no_loose_end(time, is_loose):
    assert strip_key._has_loose_end(path(side(), "1", time), 8) == is_loose


@pytest.mark.parametrize(("second", "is_zero_elsewhere"), [("1 0 0", True), ("1 1", False)])
def test_one_loose_path_keeps_the_caption_from_promising_the_zero_state(second, is_zero_elsewhere):
    drawn = strip(side(), "faint", [path(side(), "1 0 0"), path(side(), second)])
    assert ("zero state" in notes_text(strip_key.strip_notes(drawn))) == is_zero_elsewhere


@pytest.mark.parametrize(("text", "count"), [("(7, 5)", "8 sections"), (PUNCTURED, "16 steps")])
def test_a_cut_strip_counts_steps_if_the_code_is_punctured(text, count):
    assert count in notes_text(strip_key.strip_notes(strip(side(text))))


def test_a_running_encoder_shortens_and_marks_only_the_current_path():
    drawn = strip(side(), "all", [path(side(), "1 0 0"), path(side(), "1 1 0", is_current=True)], now=2)
    ends = [strip_shapes._band_lines(drawn, band)[-1].points[-1][0] for band in drawn.content.bands]
    assert sorted(ends) == pytest.approx([drawn.x[2], drawn.x[3]], abs=5)
    (dot,) = strip_shapes._running_dot(drawn)
    assert (dot.x, dot.y) == (drawn.x[2], drawn.y[3])


def test_a_tree_has_up_to_1024_leaves():
    assert tree._layout(side(), 0, 10, 500, 500).depth == 10
    with pytest.raises(CodeError, match="2,187"):
        tree._layout(side("[1, 1+D] over GF(3)"), 0, 7, 500, 500)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_the_key_of_a_tree_names_up_to_four_inputs(order):
    (text,) = words(tree._key(side(f"[1, 1+D] over GF({order})"), 0, order, 500)[0].shapes)
    assert re.findall(r"\d", text) == [str(symbol) for symbol in range(order)]


@pytest.mark.parametrize(("bits", "is_closed"), [("0 1", True), ("1 1", False)])
def test_only_a_path_that_returns_to_the_root_is_called_tail_biting(bits, is_closed):
    shown = side(sections=2, termination="tail-biting")
    notes = tree._root_notes(shown, Selected(walk(shown, bits, 1)), 1, is_clicked=False)
    assert ("tail-biting" in notes_text(notes)) == is_closed


@pytest.mark.parametrize(("state", "omissions"), [(0, 0), (1, 1)])
def test_a_path_from_another_state_than_the_root_is_an_omission(state, omissions):
    root = tree._Node(state, level=0, top=0, height=100, paths=[path(side(), "1 0 0")], part="tree")
    assert len(tree._omissions(side(), 2, root, 0)) == omissions


def test_the_tree_of_a_punctured_code_begins_at_the_first_step_of_the_clicked_section():
    built = sheet("tree", document(PUNCTURED, selection=Selection("path", time=1, inputs=((1, 0),)), depth=2), 500)
    assert {shape.tag.time for shape in built.figure.shapes if shape.tag and shape.tag.kind == "branch"} == {2, 3}


def test_the_rows_of_visited_states_follow_the_chosen_order():
    assert unrolled_contents._rows(side("(13, 17)", state_order="matlab"), [1, 3, 6, 4]) == [0, 4, 6, 1, 3]


@pytest.mark.parametrize(("memory", "is_whole"), [(8, True), (9, False)])
def test_a_trellis_can_be_whole_up_to_256_states(memory, is_whole):
    assert unrolled_contents._can_be_whole(side(f"[1, 1+D^{memory}]")) == is_whole


@pytest.mark.parametrize(("count", "drawn"), [(4, 4), (5, 3)])
def test_up_to_four_light_paths_are_all_drawn_unasked(count, drawn):
    assert len(unrolled_contents._sample(side(), (LightPath(walk(side(), "1 0 0")),) * count)) == drawn


def test_events_have_no_crc_and_codewords_say_that_they_have():
    made = document("(7, 5)", 12, "subcode").with_block(crc=Crc(0xB))
    selected_event = replace(made, selection=Selection("event", weight=5))
    shown = [chosen_content(made), chosen_content(made, "events"), chosen_content(selected_event)]
    assert ["CRC are codewords" in said(each) for each in shown] == [True, False, False]
    assert [each.content.side.block.crc for each in shown] == [Crc(0xB), None, None]


def test_the_events_of_a_punctured_code_fill_whole_periods():
    content = chosen_content(document(PUNCTURED), "events").content
    assert content.steps == 1 + max(max(each.branches) for each in content.paths)


def test_the_light_words_of_a_dual_lie_in_the_orthogonal_block():
    block = chosen_content(document("(7, 5)", 8, "subcode"), "words", dual=True).content.side.block
    assert (block.dual, block.termination) == (True, PROJECTION)


@pytest.mark.parametrize("state", [0, 1])
def test_a_clicked_state_takes_the_place_of_the_light_paths(state):
    content = chosen_content(document("gsm", selection=Selection("state", source=state))).content
    assert (content.state, list(content.paths)) == (state, [])


@pytest.mark.parametrize(("form", "warnings"), [("whole", 1), ("used", 1), ("words", 0), ("auto", 0)])
def test_a_form_that_ignores_the_weight_limit_warns(form, warnings):
    notes = chosen_content(document("(7, 5)", up_to=6), form).notes
    assert sum(note.tone == "warning" for note in notes) == warnings
