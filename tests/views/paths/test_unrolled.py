"""The unrolled trellis and the ring show the right states, branches and paths."""

import cmath
from collections import Counter
from itertools import combinations, pairwise
from math import dist

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import oracle
from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui import parse_code, weight_enumerator
from trellisgui.analysis.light_paths import light_words
from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.mother import in_steps
from trellisgui.codes.paths import on_some_codeword
from trellisgui.computing.work import Work
from trellisgui.document.format import from_json, to_json
from trellisgui.document.view import Pick, Selection
from trellisgui.graphics.shapes.drawing import Label, Line, Node, Tag
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import clicked, with_path_kept
from trellisgui.views.export.caption import caption_for
from trellisgui.views.paths.strip import visible_steps


def branch_lines(drawing):
    return [line for line in of_type(drawing, Line) if line.tag]


def bands(drawing, part):
    """Return the pieces of a path's band, without its sample in the key."""
    return [line for line in of_type(drawing, Line) if line.part == part and not line.group]


def banded_states(drawing, part):
    """Return (time, state) for each corner of a path's band."""
    states = {(node.x, node.y): (node.tag.time, node.tag.source) for node in of_type(drawing, Node) if node.name}
    return [states[point] for band in bands(drawing, part) for point in band.points]


@given(oracle.codes(states=9, recursive=True), st.integers(1, 4), oracle.terminations, st.booleans())
def test_faded_branches_are_those_on_no_codeword(code, sections, termination, as_entered):
    trellis, sections = trellis_of(code, as_entered), oracle.short(code, sections, 800)
    paths = [path for path in oracle.paths(trellis, sections) if termination.allows(path[0].source, path[-1].target)]
    branches = trellis.branches(range(trellis.states))
    for time in range(sections):
        used = {path[time] for path in paths}
        assert on_some_codeword(trellis, branches, time, sections, termination) == [b in used for b in branches]


def test_a_long_trellis_shows_its_ends_and_the_selected_word():
    built = sheet("unrolled", document(sections=200, selection=Selection("weight", weight=5, index="100")), 252)
    assert [node for node in banded_states(built.figure, "path/1") if node[1]] == [(101, 1), (102, 2)]
    assert {"0", "200", "⋯"} <= set(texts(built.figure))
    drawn = len({line.tag.time for line in branch_lines(built.figure)})
    assert built.steps == 200
    assert said(built) == f"Codeword 101 of 200 with weight 5. Only {drawn} of the 200 sections are drawn."


def test_a_typed_input_gets_its_tail_or_a_warning():
    typed = Selection("input", inputs=((1,), (0,), (0,)))
    assert "The input's tail is 1 1 1" in said(sheet("unrolled", document("lte-turbo", 8, "subcode", typed)))
    assert "no room for its tail" in said(sheet("unrolled", document("lte-turbo", 4, "subcode", typed)))
    assert "cannot close every input" in said(sheet("unrolled", document("lte-turbo", 7)))


@pytest.mark.parametrize("text", ["802.11-3/4", "dvb-7/8", "lte-turbo\npuncture: 11;10"])
def test_the_steps_of_a_period_make_up_its_branch(text):
    code = parse_code(text)
    for branch in trellis_of(code, True).branches([0, 5])[::3]:
        steps = in_steps(code, branch)
        assert (sum((step.output for step in steps), ()), steps[-1].target) == (branch.output, branch.target)


def test_deleted_symbols_are_marked_and_clicks_follow_the_steps():
    """The standard sends A₀B₀, A₁ and B₂; after a single 1 its mother sends 11 01 11."""
    made = document("802.11-3/4", 8, "subcode", diagram="tree")
    for time, symbol in enumerate((1, 0, 0, 1)):
        path = [line.tag for line in of_type(sheet("tree", made).figure, Line) if line.ink == "accent"]
        state = next((tag.target for tag in path if tag.time == time - 1), 0)
        made = clicked(made, Tag("branch", "", False, state, 0, (symbol,), time, step=time % 3))
    assert (made.selection.source, made.selection.inputs) == (0, ((1, 0, 0), (1, 0, 0)))
    assert sorted(texts(sheet("unrolled", made, 252).figure, "row/1/")[:6]) == sorted(
        ["11", "0×", "×1", "00", "0×", "×1"]
    )


@settings(max_examples=30)
@given(oracle.codes(states=9), st.integers(1, 5), oracle.terminations, st.integers(0, 6))
def test_classes_of_shifts_count_every_light_word(code, sections, termination, up_to):
    sections = oracle.short(code, sections, 300)
    light = light_words(BlockCode(code, sections, termination), up_to, Work())
    counts, found = weight_enumerator(code, sections, termination.name).counts, Counter()
    for path in light.paths:
        found[path.weight] += path.shifts
    assert found == {w: count for w, count in enumerate(counts[: light.most + 1]) if w and count}


@pytest.mark.parametrize(
    ("sections", "termination", "shifts"), [(40, "tail-biting", [40] * 3), (5000, "subcode", [4994, 4992, 4990])]
)
def test_ltes_lightest_words_are_three_classes(sections, termination, shifts):
    built = sheet("unrolled", document("lte", sections, termination), 252)
    assert texts(built.figure, "key/light") == [
        f"{letter}: input {u}00… ({n:,} shifts)"
        for letter, u, n in zip("abc", ("1", "111", "11001"), shifts, strict=True)
    ]
    assert f"The {sum(shifts)} codewords of weight 15 are shifts of the 3 highlighted paths." in said(built)


def test_nasas_eleven_events_lie_on_the_whole_trellis_as_the_key_names_them():
    drawing = sheet("unrolled", document("ccsds", unrolled_form="events"), 252).figure
    trellis = trellis_of(parse_code("ccsds"))
    names = texts(drawing, "key/light")
    assert len(set(names)) == 11
    for number, name in enumerate(names, 1):
        path = trellis.walk(0, [(int(u),) for u in name.split()[-1].removesuffix("00…") + "000000"])
        assert sum(branch.weight for branch in path) == 10
        assert banded_states(drawing, f"light/{number}") == [(0, 0), *((t, b.target) for t, b in enumerate(path, 1))]
    heights = {line.tag.source: line.points[0][1] for line in branch_lines(drawing)}
    pitch = heights[1] - heights[0]
    assert [heights[state] - heights[0] for state in range(64)] == pytest.approx([pitch * i for i in range(64)])
    discs = [node for node in of_type(drawing, Node) if node.part.endswith("/letter")]
    assert len(discs) == 11 and min(dist((a.x, a.y), (b.x, b.y)) for a, b in combinations(discs, 2)) > discs[0].width


def test_a_texture_has_every_branch_that_can_be_reached():
    drawing = sheet("unrolled", document("best-1/2-m7", 9, "truncated", unrolled_form="used"), 252).figure
    pieces = {pair for line in of_type(drawing, Line) if line.part == "texture" for pair in pairwise(line.points)}
    assert len(pieces) == sum(2 * min(2**time, 128) for time in range(9))


@pytest.mark.parametrize("kind", ["unrolled", "ring"])
@pytest.mark.parametrize("text", ["(7, 5)", "lte-turbo", "lte"])
def test_a_dash_shows_the_input_on_every_highlighted_path_too(kind, text):
    selection = Selection("input", inputs=((0,), (1,)), kept=(Pick("input", inputs=((0,),)),))
    drawing = sheet(kind, document(text, 8, "subcode", selection), 252).figure
    assert {(line.tag.input, line.dash) for line in branch_lines(drawing) if line.ink != "faint"} == {
        ((0,), 0),
        ((1,), 1),
    }
    assert texts(drawing, "key/input") == ["input 0", "input 1"]
    first, second = (bands(drawing, f"path/{number}")[0] for number in (1, 2))
    assert first.dash == second.dash == 0 and first.width > second.width + 2


@pytest.mark.parametrize(("text", "sections", "paths"), [("gsm", 20, 2), ("golay", 3, 3)])
def test_light_paths_close_on_the_ring(text, sections, paths):
    drawing = sheet("ring", document(text, sections), 252).figure
    for number in range(1, paths + 1):
        (band,) = bands(drawing, f"light/{number}")
        assert band.points[0] == pytest.approx(band.points[-1])


def test_an_event_closes_on_the_ring():
    drawing = sheet("ring", document("(7, 5)", 9, selection=Selection("event", weight=5)), 252).figure
    (band,) = bands(drawing, "path/1")
    assert band.points[0] == pytest.approx(band.points[-1]) and "8" in texts(drawing, "times")


def test_a_path_in_the_tree_is_a_band_through_its_states():
    typed = Selection("input", inputs=((1,), (0,), (1,), (1,)))
    drawing = sheet("tree", document("(7, 5)", 8, "subcode", typed), 252).figure
    corners = {point for band in bands(drawing, "path/1") for point in band.points}
    boxes = [box for box in of_type(drawing, Node) if any(dist((box.x, box.y), point) < 1e-6 for point in corners)]
    assert [as_text(box.text) for box in sorted(boxes, key=lambda box: box.x)] == ["00", "10", "01", "10", "11"]


def test_two_paths_have_names_and_a_distance_and_are_saved():
    kept = Pick("input", inputs=((1,),), name="sent")
    made = document("forney-1", 6, "subcode", Selection("input", inputs=((1,), (1,)), kept=(kept,)))
    assert texts(sheet("unrolled", made, 252).figure, "key/path") == ["sent, weight 5", "path 2, weight 6"]
    assert texts(sheet("tree", made, 252).figure, "key/path") == ["sent, weight 2", "path 2, weight 3"]  # 11 and 11 10
    assert "The two paths are at Hamming distance 5" in said(sheet("ring", made))
    assert from_json(to_json(made)).document == made and len(with_path_kept(made).selection.kept) == 2


def row(drawing, number):
    cells = [label for label in of_type(drawing, Label) if label.part.startswith(f"row/{number}/")]
    return [as_text(cell.text) for cell in sorted(cells, key=lambda cell: cell.x)]


@pytest.mark.parametrize(
    ("steps", "room", "active", "expected"),
    [(4, 4, [], [0, 1, 2, 3]), (20, 6, [], [0, 1, 2, 18, 19]), (20, 6, [9, 8, 7, 6], [0, 7, 8, 9, 19])],
)
def test_a_long_strip_keeps_its_ends_and_then_the_active_steps(steps, room, active, expected):
    assert visible_steps(steps, room, active) == expected


@pytest.mark.parametrize(("step", "shown"), [(None, 5), (2, 2)])
def test_the_rows_under_a_path_give_its_input_output_and_weight_so_far(step, shown):
    typed = Selection("input", inputs=((1,), (0,), (1,)), step=step)
    drawing = sheet("unrolled", document("(7, 5)", 5, "subcode", typed), 252).figure
    expected = [["1", "0", "1", "0", "0"], ["11", "10", "00", "10", "11"], ["2", "3", "3", "4", "6"]]
    assert [row(drawing, number) for number in range(3)] == [cells[:shown] for cells in expected]
    marks = [(node.x, node.y) for node in of_type(drawing, Node) if node.part == "running"]
    assert marks == [(node.x, node.y) for node in of_type(drawing, Node) if step and node.name == "s2-t2"]


def test_two_paths_show_where_they_differ():
    """The outputs are 11 10 11 00 and 11 01 01 11."""
    selection = Selection("input", inputs=((1,), (1,)), kept=(Pick("input", inputs=((1,),)),))
    drawing = sheet("unrolled", document("(7, 5)", 4, "subcode", selection), 252).figure
    assert row(drawing, 2) == ["0", "2", "1", "2"]


@pytest.mark.parametrize(
    ("termination", "starts", "ends"),
    [("subcode", [0], [0]), ("truncated", [0], [0, 1, 2, 3]), ("tail-biting", [0, 1, 2, 3], [0, 1, 2, 3])],
)
def test_dark_dots_mark_where_a_codeword_may_start_and_end(termination, starts, ends):
    drawing = sheet("unrolled", document("(7, 5)", 4, termination), 252).figure
    dark = [(node.tag.time, node.tag.source) for node in of_type(drawing, Node) if node.fill == "text"]
    assert [node for node in dark if node[0] in (0, 4)] == [(0, state) for state in starts] + [
        (4, state) for state in ends
    ]
    assert texts(drawing, "closing") == (["ends where it starts"] if termination == "tail-biting" else [])


def test_branches_and_states_on_no_codeword_are_faint():
    drawing = sheet("unrolled", document("(7, 5)", 4, "subcode"), 252).figure
    strong = Counter(line.tag.time for line in of_type(drawing, Line) if line.tag and line.ink != "faint")
    assert strong == {0: 2, 1: 4, 2: 4, 3: 2}
    live = [(node.tag.time, node.tag.source) for node in of_type(drawing, Node) if node.fill == "text"]
    assert live == [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (2, 3), (3, 0), (3, 2), (4, 0)]


def test_a_weight_below_the_distance_is_warned_of_and_a_higher_one_adds_events():
    """(7, 5) has one event of weight 5 and two of weight 6."""
    notes = [said(sheet("unrolled", document("(7, 5)", unrolled_form="events", up_to=w), 252)) for w in (4, 5, 6)]
    assert notes == [
        "The only event of weight 5 is highlighted. No event has weight 4 or less.",
        "The only event of weight 5 is highlighted.",
        "The 3 events of weights 5 to 6 are highlighted.",
    ]


def test_time_runs_clockwise_from_the_top_of_a_ring_with_the_zero_state_outermost():
    built = sheet("ring", document("(7, 5)", 4), 252)
    dots = {node.name: complex(node.x, node.y) for node in of_type(built.figure, Node)}
    centre = (dots["s0-t0"] + dots["s0-t2"]) / 2
    assert [cmath.phase((dots[f"s0-t{t}"] - centre) / way) for t, way in enumerate((-1j, 1, 1j, -1))] == pytest.approx(
        [0] * 4, abs=1e-9
    )
    assert sorted(range(4), key=lambda state: -abs(dots[f"s{state}-t1"] - centre)) == [0, 1, 2, 3]
    assert said(built) == "Time runs clockwise."
    assert "whichever termination" in said(sheet("ring", document("(7, 5)", 4, "subcode"), 252))


@pytest.mark.parametrize(("form", "states_block"), [("words", True), ("events", False)])
def test_the_caption_of_events_states_no_block(form, states_block):
    caption = as_text(caption_for(document("(7, 5)", 9, unrolled_form=form), KINDS["unrolled"]))
    assert ("N = 9" in caption, "tail-biting" in caption) == (states_block, states_block)
