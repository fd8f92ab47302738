"""Whatever is clicked shows true paths."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import oracle
from tests.views.documents import beside, document, said, sheet
from trellisgui import free_spectrum, parse_code
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.codes.paths import silent_loop
from trellisgui.codes.staircase import staircase
from trellisgui.codes.writing import write_polynomials
from trellisgui.computing.work import Work
from trellisgui.counting.event_paths import events_from
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Label, Line, Node, part_of
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS, kinds_in
from trellisgui.views.common.gestures import clicked, with_input_typed, with_loop_selected
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import one_side


def path_of(made):
    relevant = KINDS["unrolled"].relevant(made)
    return selected(relevant, one_side(relevant), Work())


@settings(max_examples=30)
@given(oracle.codes(recursive=True, punctured=True, states=9, fan=5), st.integers(0, 2))
def test_events_are_all_there_and_each_once(code, above):
    spectrum, trellis = free_spectrum(code, 3), trellis_of(code)
    weight, count = spectrum.free_distance + above, spectrum.events[above]
    events = list(events_from(trellis, weight, 0, count + 5, Work()))
    assert len({tuple(event) for event in events}) == len(events) == count
    assert sum(bool(u) for event in events for branch in event for u in branch.input) == spectrum.input_weights[above]
    for event in events:
        assert sum(branch.weight for branch in event) == weight
        assert [branch.target == 0 for branch in event] == [False] * (len(event) - 1) + [True]
    assert list(events_from(trellis, weight, count - 1, 1, Work())) == events[-1:] or not count


def test_the_last_of_more_events_than_a_machine_word_counts():
    made = document(selection=Selection("event", weight=75, index=str(2**70 - 1)))
    assert sum(branch.weight for branch in path_of(made).path) == 75 and path_of(made).steps == 2**70


@settings(max_examples=30)
@given(oracle.codes(states=9, fan=4), st.integers(1, 5), oracle.terminations)
def test_the_listed_words_are_the_lightest_of_the_code(code, sections, termination):
    minimal = reduction(code).minimal
    sections = oracle.short(minimal, sections, 600)
    words = [word for word in oracle.codewords(minimal, sections, termination.name) if any(word)]
    least = min((sum(map(bool, word)) for word in words), default=0)
    table = sheet("words", document(write_polynomials(code), sections, termination.name, listed=5000), 252).table
    listed = [tuple(map(int, row[-1].replace(" ", ""))) for row in table.rows]
    assert not words or sorted(listed) == sorted(word for word in words if sum(map(bool, word)) == least)


def test_lte_lists_its_120_lightest_words_and_a_row_shows_its_own():
    made = document("lte", 40)
    table = sheet("words", made).table
    assert len(table.rows) == 120 and "Only the first 7" in said(sheet("words", made.with_view(listed=7)))
    path = path_of(table.columns[0].link.follow(made, 77)).path
    assert " ".join("".join(map(str, branch.output)) for branch in path) == table.rows[76][-1]


@settings(max_examples=30)
@given(
    oracle.codes(recursive=True, punctured=True, states=9, fan=4), st.integers(1, 6), oracle.terminations, st.booleans()
)
def test_a_row_of_the_generator_matrix_shows_the_path_that_spells_it(code, sections, termination, as_entered):
    for side in ["code"] if as_entered else ["code", "dual"]:
        made = document(
            write_polynomials(code), sections, termination.name, as_entered=as_entered, side=side, path_side=side
        )
        shown = one_side(made)
        rows = staircase(shown.generator, sections, shown.block.termination).rows.tolist()
        tags = [shape.tag for shape in sheet("generator", made, 2000).figure.shapes if shape.tag]
        for row, tag in zip(rows, tags, strict=True):
            chosen = path_of(clicked(made, tag))
            word = [0] * (chosen.time * code.n) + list(oracle.word_of(chosen.path))
            assert word + [0] * (len(row) - len(word)) == row
            assert all(a.target == b.source for a, b in pairwise(chosen.path))


def test_a_row_after_the_gap_of_a_shortened_matrix_is_in_its_true_place():
    made = document("ccsds", 500, "subcode", side="code")
    last = [shape.tag for shape in sheet("generator", made).figure.shapes if shape.tag][-1]
    assert (path_of(clicked(made, last)).time, len(path_of(clicked(made, last)).path)) == (493, 7)


@given(oracle.codes(recursive=True, punctured=True, states=16) | oracle.codes(states=27))
def test_an_encoder_has_a_silent_loop_if_and_only_if_it_is_catastrophic(code):
    loop = silent_loop(trellis_of(code, as_entered=True), 1000)
    assert (loop is not None) == reduction(code).is_catastrophic
    assert not loop or (loop[0].source == loop[-1].target and not any(branch.weight for branch in loop))


def test_the_loop_is_drawn_on_the_entered_encoder():
    built = sheet("states", with_loop_selected(document("11, 17")))
    lit = [shape.tag for shape in built.figure.shapes if isinstance(shape, Line) and shape.ink == "accent"]
    assert [(tag.source, tag.input, tag.target) for tag in lit] == [(7, (1,), 7)] and "repeated for ever" in said(built)


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if kind.figure == "chart"])
def test_a_point_of_any_plot_shows_a_path_of_its_own_code(kind):
    alone = document("forney-1", 10, side="both")
    for made in (alone, beside(alone, document("13, 17", termination="subcode"))):
        for series in sheet(kind, made).figure.series:
            if series.link:
                after = series.link.follow(made, series.x[len(series.x) // 2])
                assert after.view.diagram == "unrolled" and path_of(after).path
                assert not series.key.startswith("code-") or series.key.startswith(f"code-{after.listed.style}")


def test_a_point_of_a_bound_shows_the_words_that_add_most_there():
    made = document("lte", 40)
    bound = sheet("bounds", made).figure.series[0]
    assert [bound.link.follow(made, decibels).selection.weight > 30 for decibels in (0, 10)] == [True, False]
    assert bound.link.follow(made, 10).selection.weight == 15


def test_a_running_encoder_is_at_one_branch_in_every_diagram():
    """After the input 1, 0, the input 1 takes state 01 to 10 and sends 00."""
    made = with_input_typed(document(side="code"), "101")

    def shapes(kind, shape_type):
        return [shape for shape in sheet(kind, made).figure.shapes if isinstance(shape, shape_type)]

    for kind in ("trellis", "states"):
        assert {(line.tag.source, line.tag.target) for line in shapes(kind, Line) if line.ink == "accent"} == {(2, 1)}
    band, _ = (line for line in shapes("unrolled", Line) if line.part == "path/1")  # the second is in the key
    states = {(node.x, node.y): node.name for node in shapes("unrolled", Node) if node.name}
    assert [states[point] for point in band.points] == ["s0-t0", "s1-t1", "s2-t2", "s1-t3"]
    assert [(node.tag.source, node.tag.target) for node in shapes("hwam", Node) if node.outline == "accent"] == [(2, 1)]
    assert [as_text(node.text) for node in shapes("encoder", Node) if node.name] == ["0", "1"]
    assert [as_text(label.text) for label in shapes("encoder", Label) if label.ink == "accent"] == ["1", "0", "0"]
    assert len({node.y for node in shapes("generator", Node) if node.fill == "accent"}) == 2
    for kind in (kind for kind in kinds_in("diagram") if kind.tab != "Decode" and not kind.is_for_block_codes):
        steps = 3 if kind.name == "tree" else 5  # the tree shows the encoder without its tail
        assert f"Step 3 of {steps}: in state 01, input 1 gives output 00 and state 10." in said(sheet(kind.name, made))


def test_the_duals_circuit_holds_its_own_last_inputs():
    made = with_input_typed(document("13, 17", path_side="dual"), "1101")
    cells = [shape for shape in sheet("encoder", made).figure.shapes if isinstance(shape, Node) and shape.name]
    assert [as_text(cell.text) for cell in cells] == ["0", "1", "1"]


def test_an_input_outlasts_an_edit_of_the_code():
    made = with_input_typed(document(), "101")
    assert made.with_code(parse_code("13, 17")).selection == made.selection
    assert made.with_code(parse_code("gf3")).selection == Selection()


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if kind.figure and name != "capture"])
def test_parts_keep_their_names_when_n_or_the_layout_changes(kind):
    def names(made, width):
        figure = sheet(kind, made, width).figure
        if KINDS[kind].figure == "drawing":
            return {part_of(shape) for shape in figure.shapes if (shape.tag and shape.tag.time is None) or shape.part}
        keys = [part.key for part in (*figure.series, *figure.rules)]
        assert len(set(keys)) == len(keys)
        return set(keys)

    made = document(sections=10)
    other = made.with_block(sections=11).with_view(state_order="matlab", state_names="numbers")
    if kind == "minimal-trellis":  # another N gives another trellis, with other rows and states
        other = made
    width = 515 if kind == "duality" else 600  # its links share one height, so their forms depend on the width
    kept = {name for name in names(other, width) if "@17" not in name}  # only the longer block has words of weight 17
    assert names(made, 515) and names(made, 515) == kept


def notes_of(chosen):
    return [as_text(note.text) for note in chosen.notes]


def test_stepping_through_a_weight_visits_each_of_its_codewords_and_starts_again():
    code = parse_code("(7, 5)")
    words = {word for word in map(tuple, oracle.codewords(code, 5, "subcode")) if sum(word) == 6}
    chosen = [path_of(document("(7, 5)", 5, "subcode", Selection("weight", weight=6, index=str(i)))) for i in range(4)]
    assert {tuple(oracle.word_of(each.path)) for each in chosen[:3]} == words
    assert (chosen[3].path, chosen[0].steps, notes_of(chosen[1])) == (
        chosen[0].path,
        3,
        ["Codeword 2 of 3 with weight 6."],
    )


@pytest.mark.parametrize(("asked", "shown"), [(1, 0), (3, 4), (5, 6), (7, 8)])
def test_a_weight_that_no_word_has_shows_the_nearest_and_of_two_the_heavier(asked, shown):
    """This code sends each bit twice, so all its weights are even. The least nonzero one is 4."""
    made = document("[1+D+D^2, 1+D+D^2]", 5, "subcode", Selection("weight", weight=asked), as_entered=True)
    weights = {sum(word) for word in oracle.codewords(made.code, 5, "subcode")}
    assert asked not in weights
    chosen = path_of(made)
    assert sum(branch.weight for branch in chosen.path) == shown
    assert notes_of(chosen)[0] == f"No codeword has weight {asked} at this N."


def test_the_paths_of_an_entry_come_lightest_first_and_each_once():
    trellis = trellis_of(parse_code("(7, 5)"))
    paths = {tuple(path) for path in oracle.paths(trellis, 5) if (path[0].source, path[-1].target) == (1, 2)}
    picks = [Selection("entry", source=1, target=2, index=str(i)) for i in range(len(paths))]
    shown = [path_of(document("(7, 5)", 5, selection=pick)).path for pick in picks]
    weights = [sum(branch.weight for branch in path) for path in shown]
    assert set(shown) == paths and weights == sorted(weights)


@pytest.mark.parametrize(
    "selection",
    [
        Selection("state", source=4),
        Selection("entry", target=4),
        Selection("row", source=1),
        Selection("path", inputs=((2,),)),
        Selection("path", inputs=((1, 0),)),
        Selection("state", dual=True, source=1),
    ],
)
def test_a_selection_that_does_not_fit_the_trellis_is_ignored(selection):
    made = document("(7, 5)", selection=selection)
    assert selected(made, one_side(made), Work()) == Selected()
