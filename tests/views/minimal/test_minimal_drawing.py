"""The picture of a minimal trellis is read back from its shapes, and compared with a listing of the code's words."""

import itertools
from collections import defaultdict

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import document, said, sheet
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import clicked, is_highlighted_by, with_input_typed, with_path_kept
from trellisgui.views.common.links import WordsOfWeight

KIND = "minimal-trellis"
HAMMING = "[1,0,0,0,0,1,1; 0,1,0,0,1,0,1; 0,0,1,0,1,1,0; 0,0,0,1,1,1,1]"
TERNARY = "GF(3) [0,2,0,0,1; 0,1,0,1,1; 2,1,0,0,0]"  # it has a zero column
CODES = [
    (HAMMING, 1, "subcode"),
    (TERNARY, 1, "subcode"),
    ("GF(4) [1,2,3,1; 0,1,1,2]", 1, "subcode"),
    ("(7,5)", 4, "tail-biting"),
    ("(13,17)", 6, "subcode"),
]


def words_of(made):
    return oracle.codewords(made.code, made.sections, made.termination.name)


def built(made, width=252):
    return sheet(KIND, made, width)


def bundles(figure, dual=False):
    return [s for s in figure.shapes if isinstance(s, Line) and s.tag and s.tag.kind == "bundle" and s.tag.dual == dual]


def tags(figure, kind):
    return list(dict.fromkeys(s.tag for s in figure.shapes if s.tag and s.tag.kind == kind))


def texts(figure, part):
    return [as_text(s.text) for s in figure.shapes if isinstance(s, Label) and s.part == part]


def paths_along(lines):
    """Follow the lines by their coordinates alone, and return each path's lines by the word that its dashes spell."""
    leaving = defaultdict(list)
    for line in lines:
        leaving[line.points[0]].append(line)
    paths = [[line] for line in leaving[min(leaving)]]
    while paths[0][-1].points[1] in leaving:
        paths = [[*path, line] for path in paths for line in leaving[path[-1].points[1]]]
    by_word = {tuple(line.dash for line in path): path for path in paths}
    assert len(by_word) == len(paths)
    return by_word


def banded_word(figure):
    (band,) = [s for s in figure.shapes if isinstance(s, Line) and s.part == "path/1" and not s.group]
    dashes = {line.points: line.dash for line in bundles(figure)}
    return tuple(dashes[ends] for ends in itertools.pairwise(band.points))


def dark(figure):
    return {line.points for line in bundles(figure) if line.ink != "faint"}


def least_states(words, depth):
    """Count the classes of beginnings that have the same endings."""
    endings = defaultdict(set)
    for word in words:
        endings[word[:depth]].add(word[depth:])
    return len(set(map(frozenset, endings.values())))


@pytest.mark.parametrize("code", CODES)
def test_the_paths_spell_the_words_through_the_fewest_states(code):
    made = document(*code)
    words = words_of(made)
    view = built(made, 516)
    lines = bundles(view.figure)
    assert set(paths_along(lines)) == words
    states = [least_states(words, depth) for depth in range(made.block.length + 1)]
    assert texts(view.figure, "code/states") == list(map(str, states))
    branches = [sum(line.tag.time == depth for line in lines) or None for depth in range(len(states))]
    table = KINDS[KIND].sheet(made, Page(), Work(), for_table=True).table
    assert table.rows == list(zip(range(len(states)), states, branches, strict=True))
    dots = {(s.x, s.y) for s in view.figure.shapes if s.tag and s.tag.kind == "node"}
    assert dots == {point for line in lines for point in line.points} and len(dots) == sum(states)


@pytest.mark.parametrize("code", CODES)
def test_a_row_is_shaded_over_its_span_and_lights_and_selects_its_path(code):
    made = document(*code)
    figure = built(made).figure
    paths = paths_along(bundles(figure))
    for tag in tags(figure, "span"):
        symbols = [s for s in figure.shapes if s.part == f"code/row/{tag.source}/symbols"]
        row = tuple(int(as_text(s.text)) for s in symbols)
        assert [s.x for s in symbols] == pytest.approx([(a.points[0][0] + a.points[1][0]) / 2 for a in paths[row]])
        (shading,) = [s for s in figure.shapes if isinstance(s, Node) and s.tag == tag]
        shaded = [j for j, s in enumerate(symbols) if shading.bounds[0] < s.x < shading.bounds[2]]
        assert shaded == list(range(np.flatnonzero(row)[0], np.flatnonzero(row)[-1] + 1))
        assert {line for line in bundles(figure) if is_highlighted_by(tag, line.tag)} == set(paths[row])
    selected = clicked(made, tag)
    assert banded_word(built(selected).figure) == row
    assert clicked(selected, tag).selection == Selection()


@pytest.mark.parametrize(("code", "weight"), [(CODES[0], 7), (CODES[1], 2), (CODES[3], 2)])
def test_a_count_steps_through_its_words_and_fades_the_branches_that_none_takes(code, weight):
    made = WordsOfWeight(0, False).follow(document(*code, diagram=KIND), weight)
    assert made.view.diagram == KIND
    wanted = {word for word in words_of(made) if np.count_nonzero(word) == weight}
    views = [built(made.with_selection(Selection("weight", weight=weight, index=str(i)))) for i in range(len(wanted))]
    assert {banded_word(view.figure) for view in views} == wanted and views[0].steps == len(wanted)
    paths = paths_along(bundles(views[0].figure))
    assert dark(views[0].figure) == {line.points for word in wanted for line in paths[word]}


def test_a_clicked_state_keeps_only_the_paths_through_it():
    made = document(TERNARY, 1)
    (tag,) = [tag for tag in tags(built(made).figure, "node") if (tag.time, tag.source) == (2, 2)]
    view = built(clicked(made, tag))
    (mark,) = [s for s in view.figure.shapes if isinstance(s, Node) and s.fill == "accent"]
    through = [path for path in paths_along(bundles(view.figure)).values() if path[2].points[0] == (mark.x, mark.y)]
    assert mark.tag == tag and dark(view.figure) == {line.points for path in through for line in path}
    assert f"lies on {len(through)} of the 27 codewords" in said(view)


def test_clicking_the_branches_of_a_path_in_turn_selects_its_word_in_any_order_of_symbols():
    made = document("(7,5)", 3).with_view(symbol_order="2,3,1,6,4,5")
    word, path = max(paths_along(bundles(built(made).figure)).items())
    for line in path:
        (tag,) = [other.tag for other in bundles(built(made).figure) if other.part == line.part]
        made = clicked(made, tag)
    assert banded_word(built(made).figure) == word
    in_own_order = banded_word(built(made.with_view(symbol_order=None)).figure)
    assert tuple(in_own_order[place - 1] for place in (2, 3, 1, 6, 4, 5)) == word


def test_a_typed_input_is_shown_as_its_word_and_as_a_sum_of_rows():
    view = built(with_input_typed(document(HAMMING, 1), "1101"))
    assert banded_word(view.figure) == (1, 1, 0, 1, 0, 0, 1)
    assert "".join(texts(view.figure, "path/1/symbols")) == "1101001"
    assert "g′_1 + g′_3 + g′_4" in said(view)  # 1110000 + 0010110 + 0001111


def test_a_kept_word_stays_beside_the_next_one():
    first = with_path_kept(with_input_typed(document(HAMMING, 1, diagram=KIND), "1000"))
    figure = built(with_input_typed(first, "0001")).figure
    assert first.view.diagram == KIND
    assert ["".join(texts(figure, f"path/{number}/symbols")) for number in (1, 2)] == ["1000011", "0001111"]
    assert texts(figure, "key/path/1") + texts(figure, "key/path/2") == ["word 1, weight 3", "word 2, weight 4"]


@pytest.mark.parametrize(
    ("text", "legend"), [(TERNARY, "symbol 0, symbol 1, symbol 2"), ("GF(7) [1,2,3]", "symbol 0, nonzero symbol")]
)
def test_the_legend_names_each_dash_pattern(text, legend):
    figure = built(document(text, 1)).figure
    dashes = sorted({line.dash for line in bundles(figure)})
    assert ", ".join(texts(figure, f"key/symbol-{dash}")[0] for dash in dashes) == legend


def test_a_path_that_is_no_codeword_is_not_drawn():
    view = built(document("(7,5)", 4, "subcode", Selection("path", inputs=((1,),))))
    assert "no codeword" in said(view) and not any(s.part == "path/1" for s in view.figure.shapes)


def test_a_dual_without_an_encoder_is_still_drawn_when_its_words_are_selected():
    view = built(WordsOfWeight(0, True).follow(document("(6,5)", 4, as_entered=True), 4))
    assert bundles(view.figure, dual=True) and "can be selected only" in said(view)


def test_the_dual_spells_the_orthogonal_words_with_the_same_profile():
    made = document(TERNARY, 1, side="both")
    figure = built(made).figure
    words = np.array(list(words_of(made)))
    orthogonal = {v for v in itertools.product(range(3), repeat=5) if not (words @ v % 3).any()}
    lines = bundles(figure, dual=True)
    assert texts(figure, "dual/states") == texts(figure, "code/states")
    assert texts(figure, "dual/parallel") == ["×1", "×1", "×3", "×1", "×1"]  # the zero column is free in the dual
    paths = [(0, ())]
    for depth in range(5):  # parallel branches end beside their states, so these paths are followed by the tags
        here = [line for line in lines if line.tag.time == depth]
        paths = [(b.tag.target, (*word, b.dash)) for state, word in paths for b in here if b.tag.source == state]
    assert sorted(word for _, word in paths) == sorted(orthogonal)


@pytest.mark.parametrize(
    ("text", "sections"),
    [("rm-1-3", "2"), ("rm-1-3", "4"), ("GF(3) [1,2,0,1; 0,1,1,1]", "2"), ("GF(7) [1,2,3]", "1"), ("[1,0; 0,1]", "2")],
)
def test_the_labels_of_sections_spell_the_words(text, sections):
    made = document(text, 1).with_view(section_lengths=sections)
    labels = [s for s in built(made, 516).figure.shapes if isinstance(s, Label) and s.tag and s.tag.kind == "bundle"]
    paths = [(0, "")]
    for depth in sorted({label.tag.time for label in labels}):
        paths = [
            (label.tag.target, word + symbols)
            for state, word in paths
            for label in labels
            if (label.tag.time, label.tag.source) == (depth, state)
            for symbols in as_text(label.text).split(", ")
        ]
    assert sorted(word for _, word in paths) == sorted("".join(map(str, word)) for word in words_of(made))


def test_the_golay_code_is_drawn_as_eight_subtrellises_that_do_not_cross():
    view = built(document("golay-24-12", 1))
    assert texts(view.figure, "code/states") == ["1", "64", "64", "1"]
    assert texts(view.figure, "code/parallel") == ["×2"] * 3
    assert "".join(texts(view.figure, "code/dimensions")) == "0123456767898987676543210"
    middle = {(line.tag.source, line.tag.target) for line in bundles(view.figure) if line.tag.time == 8}
    assert middle == {(a, b) for a in range(64) for b in range(64) if a // 8 == b // 8}
    assert "8 subtrellises" in said(view) and "bit-level trellis, which has up to 512 states" in said(view)
    assert "plus any combination of the rows that lie inside the section (g′_1, g′_8, g′_12)" in said(view)


@pytest.mark.parametrize(("name", "crossings"), [("rm-1-4", 14), ("hexacode", 216)])
def test_no_other_order_of_a_states_digits_has_fewer_crossings(name, crossings):
    """The numbers come from trying every order of the rows."""
    lines = [line.tag for line in bundles(built(document(name, 1)).figure)]
    pairs = itertools.permutations(lines, 2)
    assert sum(a.time == b.time and a.source < b.source and a.target > b.target for a, b in pairs) == crossings


def test_the_trellis_grows_row_by_row_in_the_same_places():
    made = document(TERNARY, 1)
    finished = built(made)
    paths = paths_along(bundles(finished.figure))
    rows = [tag.input for tag in tags(finished.figure, "span")]
    assert finished.run == 3
    for step in range(4):
        view = built(KINDS[KIND].steps.at(made, step))
        words = oracle.span(made.code.field, np.array(rows[:step], np.uint8), 5)
        assert dark(view.figure) == {line.points for word in words for line in paths[word]}
        assert texts(view.figure, "code/states") == [str(least_states(words, depth)) for depth in range(6)]


def test_only_a_tail_biting_code_is_compared_with_its_ring():
    assert "up to 16 states, and 32 inside a section. The tail-biting ring has only 4," in said(
        built(document("(7,5)", 6))
    )
    zero_tail = built(document("(7,5)", 6, "subcode"))
    assert "ring" not in said(zero_tail) and texts(zero_tail.figure, "code/times") == list("0123456")
