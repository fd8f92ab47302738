"""The profile stands in for a trellis that is too large, and flags and keywords reach the arrangement."""

import shlex

import pytest

from tests.views.documents import beside, document, said, sheet
from trellisgui import CodeError, figure
from trellisgui.cli.main import main
from trellisgui.computing.work import Work
from trellisgui.graphics.charts.chart import Chart
from trellisgui.graphics.shapes.drawing import Label, Line
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS, ignored_options
from trellisgui.views.common.inputs import Input
from trellisgui.views.export.command import command_for
from trellisgui.views.export.pages import SLIDES, series_of

NAME = "minimal-trellis"
KIND = KINDS[NAME]


def test_a_trellis_that_is_too_large_gives_way_to_its_profile():
    made = document("bch-63-45", 1)
    printed = sheet(NAME, made, 252)
    assert isinstance(printed.figure, Chart) and "16,384 states" in said(printed)
    # The screen has the same heights, under a generator whose columns can be dragged.
    shapes = sheet(NAME, made).figure.shapes
    (line,) = [shape for shape in shapes if isinstance(shape, Line) and shape.part == "profile/line"]
    (wolf,) = [shape for shape in shapes if shape.part == "profile/wolf"]
    bottom = line.points[0][1]
    heights = [18 * (bottom - y) / (bottom - wolf.points[0][1]) for _, y in line.points]
    assert heights == pytest.approx(printed.figure.series[0].y)
    assert {shape.tag.source for shape in shapes if shape.tag and shape.tag.kind == "column"} == set(range(63))
    with pytest.raises(CodeError, match="16,384 states"):
        sheet(NAME, made.with_view(minimal_form="trellis"))
    with pytest.raises(CodeError, match="is a plot here"):
        series_of(made, KIND, SLIDES, Work())


def test_only_the_profile_compares_the_listed_codes():
    made = beside(document("hamming-7-4", 1), document("rm-1-4", 1))
    assert KIND.unstated(made) == Input.OTHER_CODES
    compared = made.with_view(minimal_form="profile")
    assert KIND.unstated(compared) == Input.NONE
    assert [len(series.x) for series in sheet(NAME, compared).figure.series] == [8, 17]


def test_paper_has_no_handles_but_shows_the_places_of_reordered_symbols():
    built = sheet(NAME, document("hamming-7-4", 1, symbol_order="3,1,2,7-4"), 252)
    shapes = built.figure.shapes
    places = [shape for shape in shapes if isinstance(shape, Label) and shape.part == "code/order"]
    assert "".join(as_text(label.text) for label in sorted(places, key=lambda label: label.x)) == "3127654"
    assert "in the order 3, 1, 2, 7, 6, 5, 4." in said(built)
    assert [shape for shape in shapes if shape.part == "handles"] == []


def test_keywords_take_numbers_and_lists_and_the_exported_command_keeps_them(tmp_path):
    rows = figure(NAME, "rm-1-4", N=1, form="profile", sections=4, order=[16, *range(2, 16), 1], y_max=9).table.rows
    assert [row[:2] for row in rows] == [(0, 0), (4, 4), (8, 5), (12, 4), (16, 0)]
    made = document("rm-1-4", 1, minimal_form="profile", section_lengths="4", symbol_order="16,2-15,1")
    output = tmp_path / "profile.csv"
    assert main(shlex.split(command_for(made, KIND, str(output), True, "unused"))[1:]) == 0
    assert [line.split(",")[1] for line in output.read_text("utf-8-sig").splitlines()[1:6]] == list("04540")


def test_a_saved_list_that_fits_no_code_is_reported():
    assert ignored_options(document("hamming-7-4", 1, section_lengths="3,4")) == []
    (sentence,) = ignored_options(document("hamming-7-4", 1, section_lengths="3,3"))
    assert "does not fit" in sentence
