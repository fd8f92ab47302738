"""No figure suggests what is not so, and each says what it leaves out."""

import io
import math
import re
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pypdf
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from tests import oracle
from tests.graphics.test_export import compiled
from tests.tools import require
from tests.views.documents import beside, document, said, sheet
from tests.views.test_rules import assert_key_lists_the_styles
from trellisgui import CodeError, parse_code, weight_enumerator
from trellisgui.algebra import linear
from trellisgui.codes.minimal import branch_space
from trellisgui.codes.staircase import staircase
from trellisgui.computing.work import Work
from trellisgui.document.view import Selection
from trellisgui.graphics.charts.chart import Chart
from trellisgui.graphics.charts.free_space import covered_segments
from trellisgui.graphics.formats.formula_text import sympy_text
from trellisgui.graphics.formats.matplotlib_figure import build_figure, house_style
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.graphics.shapes.geometry import box_to_segments
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.summary import block_facts
from trellisgui.views.export.files import export

COLUMN = 252
CHARTS = [name for name, kind in KINDS.items() if kind.figure == "chart"]
SPREAD = {
    "example 1": document("forney-1", 16),
    "lte": document("lte", 40),
    "punctured": document("802.11-3/4", 8, "subcode"),
    "golay": document("golay", 3),
    "recursive": document("lte-turbo", 12, "subcode"),
    "gf4": document("gf4", 6),
    "compared": beside(document("gsm", 30), document("13, 17", termination="subcode")),
}


def words(drawing):
    return " ".join(as_text(shape.text) for shape in drawing.shapes if isinstance(shape, Label))


def captioned(kind, made):
    return as_text(export(made, KINDS[kind], "tex", Work()).caption)


@pytest.mark.parametrize("code", SPREAD)
@pytest.mark.parametrize("kind", CHARTS)
def test_no_line_crosses_a_gap_in_counts_and_the_legend_covers_nothing(kind, code):
    chart = sheet(kind, SPREAD[code], COLUMN).figure
    for series in chart.series:
        if chart.x.whole and series.dash is not None:
            assert "weight" not in as_text(chart.x.label)
            assert all(b - a == 1 for (a, _), (b, _) in pairwise(series.line()) if not math.isnan(a + b))
        assert series.link or series.key == "random"
        if kind in ("bounds", "perron"):
            assert series.dash is not None and series.marker is None
    job = prepared(chart, FigureSettings())
    assert not job.warnings
    with house_style():
        figure = build_figure(job, Work())
        figure.set_dpi(72)
        figure.draw_without_rendering()
        if legend := figure.axes[0].get_legend():
            left, bottom, right, top = legend.get_window_extent().extents
            box = (left, job.height - top, right, job.height - bottom)
            is_below = box[1] > job.layout.frame[3]
            assert is_below or box_to_segments(box, covered_segments(job.figure, job.layout.frame)).min() > 1.5
            assert left >= 0 and right <= job.width and bottom >= -0.5
            assert len(legend.get_texts()) == len(figure.axes[0].get_lines()) - len(job.layout.rules)


def test_the_enumerator_of_lte_has_a_mark_for_each_weight_and_names_its_distance():
    counts, chart = weight_enumerator(parse_code("lte"), 40).counts, sheet("enumerator", SPREAD["lte"]).figure
    assert chart.series[0].x == [w for w, count in enumerate(counts) if count] and chart.series[0].x[:2] == [0, 15]
    assert chart.series[0].dash is None and "d_min(C) = 15" in [as_text(rule.label) for rule in chart.rules]


@pytest.mark.parametrize("kind", ["macwilliams", "bounds", "growth"])
def test_texs_legend_stays_inside_the_room_kept_for_it(kind, tmp_path):
    """TeX sets the legend itself, so its words are looked up on the page."""
    require("pdftotext")
    made = document("golay", 3, figure={"standalone": True, "legend": "upper right" if kind == "bounds" else "best"})
    compiled(tmp_path, export(made, KINDS[kind], "tex", Work()).data.replace(rb"\usepackage{mathptmx}", b""))
    legend = prepared(sheet(kind, made, COLUMN).figure, made.figure).layout.legend
    page = subprocess.check_output(["pdftotext", "-bbox", "a.pdf", "-"], cwd=tmp_path, text=True)
    boxes = re.findall(
        r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(?:counted|union|bound|estimate|random)<', page
    )
    assert boxes
    for left, top, right, bottom in np.array(boxes, float):
        assert legend.box[0] <= left and right <= legend.box[2] and legend.box[1] <= (top + bottom) / 2 <= legend.box[3]


def test_a_legend_placed_over_data_by_hand_warns():
    made = document("lte", 40, figure={"legend": "lower left"})
    assert "covers part of the plot" in export(made, KINDS["enumerator"], "tex", Work()).warnings[0]


@pytest.mark.parametrize("text", ["forney-1", "gsm", "ccsds", "gf3", "802.11-3/4"])
@pytest.mark.parametrize("kind", ["trellis", "unrolled", "states"])
def test_a_key_lists_the_line_styles_that_are_drawn_on_the_screen(kind, text):
    assert_key_lists_the_styles(sheet(kind, document(text, side="code")).figure)


@pytest.mark.parametrize(
    ("kind", "made", "expected"),
    [
        ("states", document("802.11-3/4"), "of weight 5 are drawn"),
        ("states", document("ccsds", states_form="whole"), "too many edges to label"),
        ("trellis", document("cassini", side="code", section_form="whole"), "from 8 of the 16,384 states"),
        (
            "trellis",
            document("dvb-7/8", side="code", section_form="whole", punctured="periods"),
            "The labels are left out",
        ),
        ("trellis", document("11, 17", as_entered=True, side="both"), "The dual is left out"),
        ("unrolled", document("best-1/2-m9", 8, unrolled_form="whole"), "Only 16 of the 512 states"),
        ("unrolled", document("forney-1", 99), "of the 99 sections"),
        ("unrolled", document("ccsds", unrolled_labels="output", unrolled_form="whole"), "too many branches to label"),
        ("states", document("6, 5"), "That one is catastrophic"),
        ("hwam", document("umts", side="code"), "32 rows and 64 columns of 256"),
        ("hwam", document("forney-1", 30, power="N", side="code"), "Dots stand for further terms"),
        ("hwam", document("best-1/2-m11", 3, power="N", side="code"), "The trace is left out"),
        ("generator", document("ccsds", 64, "subcode", side="code"), "54 more shifts and 48 sections"),
        ("convergence", document("forney-1", 1000), "stops at N = 256"),
        ("distance", document("forney-1", 1000), "stop at N = 256"),
        ("macwilliams-hwam", document("umts"), "32 rows and 64 columns of 256"),
    ],
)
def test_what_is_left_out_is_said_in_the_caption_and_in_a_warning(kind, made, expected):
    assert expected in captioned(kind, made)
    built = sheet(kind, made, COLUMN).figure
    assert isinstance(built, Chart) or expected not in words(built)
    assert expected in " ".join(export(made, KINDS[kind], "tex", Work()).warnings)


@pytest.mark.parametrize("kind", ["enumerator", "input-output", "input-output-map", "crc", "bounds", "hwam"])
def test_a_cut_that_was_asked_for_is_said_once_in_the_caption_and_is_no_warning(kind):
    whole = document(sections=8, power="N", side="code")
    made = replace(whole, max_weight=6)
    assert captioned(kind, made).count("Weights above 6") == 1
    assert "Weights above" not in " ".join(export(made, KINDS[kind], "tex", Work()).warnings)
    assert "Weights above" not in said(sheet(kind, replace(whole, max_weight=16)))


@pytest.mark.parametrize("text", ["forney-1", "lte", "umts", "golay"])
@pytest.mark.parametrize("kind", ["trellis", "unrolled", "states"])
def test_missing_states_are_never_missing_in_silence(kind, text):
    made = document(text, 4, side="code")
    drawing = sheet(kind, made, COLUMN).figure
    leaving = {shape.tag.source for shape in drawing.shapes if shape.tag and shape.tag.kind == "branch"}
    listed = sum(bool(re.search(r"/butterfly/\d+$", shape.part)) for shape in drawing.shapes)
    is_whole = made.block.space.states in (len(leaving), 2 * listed)
    is_whole |= any(shape.part == "texture" for shape in drawing.shapes)  # test_unrolled.py counts its branches
    assert is_whole or re.search("[Oo]nly .* drawn", captioned(kind, made))


def test_points_that_tex_cannot_hold_are_said_to_be_missing():
    exported = export(document("forney-1", 1500, side="code"), KINDS["enumerator"], "tex", Work())
    assert exported.warnings == ("Only one point in 2 is drawn.",) and b"one point in 2" in exported.data
    assert b"(5,3.176" in exported.data


def test_convergence_tabulates_the_n_that_was_asked_for():
    table = sheet("convergence", document("forney-1", 1000)).table
    assert table.rows[5][:5] == (
        10,
        32,
        None,
        Fraction(1000 + 59, 2),
        Fraction(weight_enumerator(parse_code("5, 7"), 1000, "subcode", 10).counts[10], 1000),
    )


@given(
    oracle.codes(states=16, punctured=True, recursive=True) | oracle.codes(states=16, punctured=True),
    st.integers(1, 6),
    oracle.terminations,
)
def test_a_staircase_spans_the_entered_trellis(code, sections, termination):
    rows = staircase(code, sections, termination).rows
    expected = branch_space(code, as_entered=True).block_generator(sections, termination)
    assert len(rows) == len(expected) and np.array_equal(linear.echelon(code.field, rows)[0], expected)


def matrix_rows(drawing):
    rows = {}
    for shape in sorted(drawing.shapes, key=lambda shape: shape.bounds[0]):
        if isinstance(shape, Label) and re.fullmatch("[01]+|⋯", as_text(shape.text)):
            rows.setdefault(shape.y, []).append(as_text(shape.text))
    return list(rows.values())


def test_a_punctured_encoder_with_a_delay_gets_as_many_rows_as_its_dimension():
    made = document("[D+D^3, D+D^2]\npuncture: 01;10", 4, "subcode", side="code", as_entered=True)
    assert len(matrix_rows(sheet("generator", made).figure)) == 5 == made.block.dimension()


@pytest.mark.parametrize("termination", ["tail-biting", "subcode", "projection", "truncated", "reverse-truncated"])
@pytest.mark.parametrize("text", ["ccsds", "802.11-3/4", "best-2/3-m3"])
def test_each_row_of_a_shortened_matrix_is_a_codeword(text, termination):
    made = document(text, 64, termination, side="code", generator_form="digits")
    checks = linear.orthogonal(made.code.field, made.block.space.block_generator(64, made.termination))
    rows = matrix_rows(sheet("generator", made, COLUMN).figure)
    whole = np.array([list("".join(row).replace("⋯", "0" * made.code.n * (65 - len(row)))) for row in rows], np.uint8)
    assert linear.rank(made.code.field, whole) == len(rows) >= 2
    assert not linear.product(made.code.field, whole, checks.T).any()


SPARE = document("[1+D^2, 1+D]", as_entered=True)


@pytest.mark.parametrize("kind", ["trellis", "unrolled", "states", "hwam", "generator"])
def test_the_code_is_never_drawn_in_place_of_its_dual(kind):
    with pytest.raises(CodeError, match="states to spare"):
        sheet(kind, SPARE.with_view(side="dual", path_side="dual"))


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if not kind.shows_entered_encoder])
def test_each_view_says_which_trellis_it_shows(kind):
    made = SPARE.with_block(termination=document(termination="subcode").termination).with_view(side="code")
    is_minimal = kind in ("spectrum", "perron", "log-series", "macwilliams-hwam", "events", "transfer", "profile")
    is_minimal |= kind == "duality"
    as_entered = "Its trellis has 4 states" if kind == "panels" else "Counted as entered, on 4 states"
    assert ("with 2 states, not for" if is_minimal else as_entered) in said(sheet(kind, made))
    assert "minimal encoder [1+D, 1] with 2 states" in said(sheet(kind, made.with_block(as_entered=False)))


def test_as_entered_nothing_is_claimed_from_the_minimal_trellis():
    convergence = sheet("convergence", SPARE)
    assert convergence.table.rows[0][:4] == (3, 1, None, 0) and "exactly from" not in said(convergence)
    assert "keeps the free distance" not in said(sheet("distance", SPARE))
    assert [rule.key for rule in sheet("enumerator", SPARE).figure.rules] == ["minimum-distance"]


def test_the_determinant_is_that_of_the_hwam_on_screen():
    x, z = sympy.symbols("x z")
    rows = KINDS["hwam"].build_table(SPARE, None, Work()).table.rows
    matrix = sympy.Matrix(
        [[sum(c * x**w for w, c in enumerate(cell.coefficients)) for cell in row[1:]] for row in rows]
    )
    determinant = sympy.sympify(sympy_text(sheet("closed-forms", SPARE).formulas[2]))
    assert matrix.rows == 4 and sympy.expand((sympy.eye(4) - z * matrix).det() - determinant) == 0


@pytest.mark.parametrize("termination", ["subcode", "reverse-truncated"])
def test_a_typed_input_and_the_block_agree_on_the_tail(termination):
    made = document("forney-1", 8, termination, Selection("input", inputs=((1,),)))
    assert "The input's tail is 0 0." in said(sheet("unrolled", made)) and ", 2 tail" in block_facts(made.block)
    assert "tail" not in block_facts(document(termination="projection").block)


@pytest.mark.parametrize("ending", ["pdf", "tex"])
def test_a_name_that_the_product_made_needs_no_glyph_that_it_lacks(ending):
    made = beside(document("[1+D^4, 1+D^5]"), document("13, 17"))
    warnings = export(made, KINDS["spectrum"], ending, Work()).warnings
    assert not [text for text in warnings if "typeface" in text or "glyph" in text]


def test_postscript_has_short_lines_and_nothing_is_translucent():
    made = beside(document(), document("13, 17"))
    assert max(map(len, export(made, KINDS["bounds"], "eps", Work()).data.splitlines())) <= 255
    assert b"opacity" not in export(made, KINDS["bounds"], "svg", Work()).data


def test_a_figure_file_carries_the_views_notes():
    data = export(document(), KINDS["enumerator"], "pdf", Work()).data
    assert "MacWilliams identity holds" in pypdf.PdfReader(io.BytesIO(data)).metadata.subject
