"""The views of weights where a count is cut short, and what a click on them selects."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests import oracle
from tests.views.documents import beside, document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.weights import weight_enumerator
from trellisgui.views.weights.closed_forms import closed_forms_sheet


def rule_keys(built):
    return {rule.key for rule in built.figure.rules}


def with_crc(**view):
    return document("(5, 7)", 10, "subcode", **view).with_block(crc=Crc(0xB))


@pytest.mark.parametrize(("max_weight", "first_missing"), [(3, 4), (4, 5), (None, None)])
def test_a_cut_formula_names_the_first_power_that_is_missing(max_weight, first_missing):
    formula = sheet("closed-forms", document("[1, 1]", 3).with_max_weight(max_weight)).formulas[0]
    assert formula.modulo == first_missing


def test_the_generating_functions_are_those_of_the_current_code():
    second = document("[1, 1+D]", 3)
    both = replace(beside(document("[1, 1]", 3), second), current=1)
    among_two, alone = ([each.expression for each in sheet("closed-forms", made).formulas] for made in (both, second))
    assert among_two[-5:] == alone[-5:]


@pytest.mark.parametrize("as_entered", [False, True])
def test_closed_forms_warn_only_of_a_trellis_with_spare_states(as_entered):
    notes = closed_forms_sheet(document("[1+D, 1+D^2]", 3, as_entered=as_entered), Page(), Work()).notes
    assert any(note.tone == "warning" for note in notes) == as_entered


@pytest.mark.parametrize(("sections", "is_cut"), [(3, False), (4, True)])
def test_the_light_words_are_called_cut_only_if_they_stop_below_the_length(sections, is_cut):
    """The table goes 4 weights past the minimum distance 2."""
    built = sheet("crc", document("[1, 1]", sections))
    assert built.table.rows[-1][0] == 6
    assert ("above 6" in said(built)) == is_cut


def test_a_crc_chooses_among_words_whose_inputs_all_have_the_longest_tail():
    made = document("[1+D, D, 1; D^2, 1, 1+D+D^2]", 5, "subcode").with_block(crc=Crc(0x7)).with_max_weight(15)
    messages = product(product((0, 1), repeat=2), repeat=3)
    words = [np.ravel(oracle.encode(made.code, [*message, (0, 0), (0, 0)])) for message in messages]
    expected = [(weight, count) for weight, count in enumerate(oracle.distribution(words, 15)) if weight and count]
    assert [row[:2] for row in sheet("crc", made).table.rows] == expected


def test_the_distance_with_a_crc_is_marked_only_if_the_counts_reach_it():
    distance = next(weight for weight, *_, kept in sheet("crc", with_crc()).table.rows if kept)
    below, at = (sheet("crc", with_crc().with_max_weight(limit)) for limit in (distance - 1, distance))
    assert (below.figure.rules, [rule.position for rule in at.figure.rules]) == ((), [distance])


def test_the_inputs_that_pass_a_crc_are_the_shaded_ones():
    table = sheet("crc", with_crc(removed="inputs")).table
    passing = {(number, 4) for number, row in enumerate(table.rows) if row[4]}
    assert table.marked == passing
    assert 0 < len(passing) < len(table.rows)


def test_a_click_on_the_growth_rate_selects_that_share_of_the_length():
    made = document("[1, 1, 1]", 8)
    assert sheet("growth", made).figure.series[0].link.follow(made, 0.5).selection.weight == 12


def test_a_click_on_a_block_of_the_dual_keeps_the_termination_of_the_code():
    made = ONE_SIDE.set(document("[1, 1+D]", 2, "subcode"), "dual")
    longer = sheet("growth", made).figure.series[2].link.follow(made, 0.5)
    assert (longer.sections, longer.termination, longer.selection.dual) == (4, made.termination, True)


def test_a_number_on_the_axis_of_a_map_stands_under_the_cell_of_its_weight():
    """Here every weight from 0 to 100 has words, and two weights share a column."""
    shapes = sheet("input-output-map", document("[1]", 100)).figure.shapes
    cells = {shape.tag.source: shape for shape in shapes if isinstance(shape, Node) and shape.tag}
    numbers = [shape for shape in shapes if shape.part == "x/ticks"]
    assert len(numbers) > 2
    for number in numbers:
        cell = cells[int(as_text(number.text)) // 2 * 2]
        assert abs(number.x - cell.x) <= cell.width / 2


def test_the_colour_bar_is_logarithmic_up_to_the_greatest_count():
    """The greatest count is 8 choose 4, or 70."""
    shapes = sheet("input-output-map", document("[1, 1]", 8)).figure.shapes
    heights = {as_text(s.text): s.y for s in shapes if isinstance(s, Label) and s.part == "bar/ticks"}
    bar_height = sum(shape.height for shape in shapes if shape.part == "bar")
    assert (heights["1"] - heights["10"]) / bar_height == pytest.approx(1 / math.log10(70))


@pytest.mark.parametrize(("kind", "selected"), [("words", "weight"), ("events", "event")])
@pytest.mark.parametrize(("side", "weight"), [("code", 3), ("dual", 2)])
def test_a_click_on_a_listed_path_selects_it_on_its_own_side(kind, selected, side, weight):
    made = ONE_SIDE.set(document("[1, 1, 1]", 2), side)
    selection = sheet(kind, made).table.columns[0].link.follow(made, 1).selection
    assert (selection.kind, selection.dual, selection.weight) == (selected, side == "dual", weight)


@pytest.mark.parametrize(("q", "expected"), [(7, {"01", "60"}), (11, {"0 1", "10 0"})])
def test_inputs_are_separated_where_a_symbol_can_have_two_digits(q, expected):
    assert expected <= {row[3] for row in sheet("words", document(f"[1, 2] over GF({q})", 2)).table.rows}


@pytest.mark.parametrize("is_dual_slow", [False, True])
def test_a_side_that_is_slow_to_count_gets_no_zeros_and_no_macwilliams_check(monkeypatch, is_dual_slow):
    """Both sides have 8 choose w/2 words of weight w. The slow one is counted up to 2·d_free + 2 = 6."""
    count = weight_enumerator.enumerator_of

    def count_one_side(block, *arguments):
        if block.dual == is_dual_slow:
            raise LongWorkError(100)
        return count(block, *arguments)

    monkeypatch.setattr(weight_enumerator, "enumerator_of", count_one_side)
    built = sheet("enumerator", document("[1, 1]", 8))
    by_weight = {row[0]: (row[1], row[3]) for row in built.table.rows}
    assert (by_weight[6], by_weight[8]) == ((56, 56), (70, None) if is_dual_slow else (None, 70))
    assert not any(note.tone == "good" for note in built.notes)
    (cut,) = (as_text(note.text) for note in built.notes if note.tone == "omission")
    assert ("dual" in cut) == is_dual_slow


@pytest.mark.parametrize(("max_weight", "is_marked"), [(9, False), (10, True)])
def test_twice_the_free_distance_is_marked_if_the_counts_reach_it(max_weight, is_marked):
    built = sheet("enumerator", document("(5, 7)").with_max_weight(max_weight))
    assert ("twice-free-distance" in rule_keys(built)) == is_marked


def test_twice_the_free_distance_is_not_marked_with_a_crc():
    built = sheet("enumerator", with_crc())
    assert "twice-free-distance" not in rule_keys(built)
    assert built.table.boundary is None
