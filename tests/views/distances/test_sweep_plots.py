"""The plots that run through all N: their guides, names and captions, held against lists of all codewords."""

from fractions import Fraction

import pytest

from tests import oracle
from tests.views.documents import beside, document, said, sheet
from trellisgui.codes.crc import Crc
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.inputs import Input
from trellisgui.views.distances.length_sweep import short_sweep_notes, sweep_length, unstated_in_sweep

COLUMN = 252
PAIR = beside(document("(5, 7)"), document("[1+D^2+D^3, 1+D+D^2+D^3]"))  # their free distances are 5 and 6


def names(built):
    return [as_text(series.name) for series in built.figure.series]


def guides(built):
    return [(rule.vertical, rule.position, as_text(rule.label)) for rule in built.figure.rules]


def tail_biting_counts(code, sections):
    return oracle.distribution(oracle.codewords(code, sections, "tail-biting"), 2 * sections)


@pytest.mark.parametrize("offset", [0, 1])
def test_compared_codes_converge_each_at_its_own_free_distance(offset):
    built = sheet("convergence", PAIR.with_view(weight_offset=offset), COLUMN)
    for listed, distance, series in zip(PAIR.codes, (5, 6), built.figure.series, strict=True):
        for sections in (7, 9):
            count = tail_biting_counts(listed.code, sections)[distance + offset]
            assert series.exact[series.x.index(sections)] == Fraction(count, sections)
    assert [series.exact[-1] for series in built.figure.series] == [(1, 2)[offset], (1, 3)[offset]]
    assert [rule.position for rule in built.figure.rules] == pytest.approx(
        sorted({series.y[-1] for series in built.figure.series})
    )


def test_the_legend_says_from_where_each_code_is_exact():
    built = sheet("convergence", PAIR, COLUMN)
    assert names(built) == ["(5, 7): N_5 = 1, reached from N = 11", "(13, 17): N_6 = 1, reached from N = 13"]
    assert [tail_biting_counts(PAIR.codes[1].code, sections)[6] == sections for sections in (12, 13)] == [False, True]
    assert [rule.ink for rule in built.figure.rules] == ["muted"]  # the two codes share their guide


def test_each_compared_code_has_a_guide_at_its_free_distance():
    built = sheet("distance", PAIR, COLUMN)
    assert [(rule.position, rule.ink) for rule in built.figure.rules] == [(5, "blue"), (6, "orange")]
    assert names(built) == ["(5, 7): d_free = 5, kept from N = 9", "(13, 17): d_free = 6, kept from N = 11"]
    assert [any(tail_biting_counts(PAIR.codes[1].code, n)[1:6]) for n in (10, 11)] == [True, False]
    assert built.table.marked == {(i, 2) for i, (_, left, right) in enumerate(built.table.rows) if left != right}


def test_only_a_tail_biting_code_is_said_to_keep_its_distance():
    made = beside(document("(5, 7)"), document("(5, 7)", termination="truncated"))
    assert names(sheet("distance", made, COLUMN))[1] == "truncated: d_free = 5"
    assert names(sheet("convergence", made, COLUMN))[1] == "truncated: N_5 = 1"


def test_a_single_code_has_labelled_guides():
    assert guides(sheet("distance", document())) == [
        (False, 5, "d_free = 5"),
        (True, 9, "tail-biting: d_free from N = 9"),
    ]
    assert guides(sheet("convergence", document())) == [
        (True, 11, "tail-biting: A_5/N = N_5 from N = 11"),
        (False, 0, "N_5 = 1"),
    ]


def test_a_printed_curve_ends_just_where_it_joins_another_for_good():
    built = sheet("distance", document("(23, 35)"), COLUMN)
    curves = {series.key: series for series in built.figure.series}
    titles = [as_text(column.title) for column in built.table.columns]
    columns = dict(zip(titles, zip(*built.table.rows, strict=True), strict=True))
    for ended, other, words in [
        ("subcode", "tail-biting", "zero-tail subcode joins tail-biting"),
        ("projection", "truncated", "projection joins truncated"),
    ]:
        last_apart = max(n for n, a, b in zip(columns["N"], columns[ended], columns[other], strict=True) if a != b)
        assert curves[ended].x[-1] == last_apart + 1 < curves[other].x[-1] == columns["N"][-1]
        assert f"{words} at N = {last_apart + 1}" in said(built)
    assert {series.x[-1] for series in sheet("distance", document("(23, 35)")).figure.series} == {columns["N"][-1]}


def test_equal_curves_are_drawn_once_and_keep_their_columns():
    built = sheet("distance", document(measure="rate"), COLUMN)
    assert names(built) == ["tail-biting, truncated and reverse-truncated", "zero-tail subcode", "projection"]
    assert built.table.rows[7] == (8, Fraction(1, 2), Fraction(6, 16), Fraction(10, 16), Fraction(1, 2), Fraction(1, 2))


def test_each_rate_has_a_guide():
    made = beside(document("(5, 7)", measure="rate"), document("(5, 7, 7)"))
    assert guides(sheet("distance", made)) == [(False, 1 / 2, "1/2"), (False, 1 / 3, "1/3")]


def test_a_weight_without_events_is_plotted_on_a_linear_axis():
    chart = sheet("convergence", document("(5, 7, 7)", weight_offset=1)).figure  # its events have even weights
    assert not chart.y.logarithmic and chart.series[0].y[-1] == chart.rules[-1].position == 0


def test_a_click_on_a_dual_curve_sets_the_orthogonal_termination():
    made = document(path_side="dual")
    subcode = next(series for series in sheet("distance", made).figure.series if series.key == "subcode")
    clicked = subcode.link.follow(made, 6)
    assert (clicked.termination.name, clicked.sections, clicked.selection.weight) == ("projection", 6, 5)


def test_captions_name_a_termination_only_for_compared_codes():
    with_crc = beside(document(sections=12), document(sections=12).with_block(crc=Crc(0xB)))
    assert unstated_in_sweep(document()) == unstated_in_sweep(with_crc) == Input.SECTIONS | Input.TERMINATION
    assert unstated_in_sweep(PAIR) == Input.SECTIONS


@pytest.mark.parametrize(("sections", "wanted", "last"), [(8, 3, 16), (8, 21, 21), (40, 21, 40), (257, 3, 256)])
def test_a_sweep_reaches_the_length_and_says_if_it_cannot(sections, wanted, last):
    made = document(sections=sections)
    assert sweep_length(made, wanted) == last
    expected = ["It stops at N = 256, short of N = 257."] if sections > last else []
    assert [as_text(note.text) for note in short_sweep_notes(made, last, "It stops")] == expected


def test_a_trellis_with_spare_states_promises_nothing():
    made = document("(6, 5)", as_entered=True)
    assert "the curves are as entered" in said(sheet("distance", made))
    assert "need not approach it" in said(sheet("convergence", made))
    assert not any(vertical for kind in ("distance", "convergence") for vertical, _, _ in guides(sheet(kind, made)))
