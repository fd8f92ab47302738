"""Less usual layouts and units of tables of error rates."""

import pytest

from trellisgui.notation.measurements.channel_points import read_points
from trellisgui.notation.measurements.rate_tables import read_rate_table
from trellisgui.notation.measurements.rate_units import RatePlot
from trellisgui.notation.measurements.table_cells import plain_lines, read_number

PLOT = RatePlot("awgn", "block", lambda: (1, 10))
FIRST = ((1, 0.1), (2, 0.01))
SECOND = ((1, 0.4), (2, 0.03))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("EbN0,lg BER\n1,-1\n2,-2", [("bit", FIRST)]),
        ("EbN0,BER\n2,0.01\n1,0.1\n\n2,0.03\n1,0.4", [("bit", FIRST), ("bit", SECOND)]),
        ("EbN0,bits,BER\n1,3,0.1\n2,3,0.01\n1,4,0.4\n2,4,0.03", [("bit", FIRST), ("bit", SECOND)]),
        ("EbN0=1 BER=0.1\nEbN0=2 BER=0.01\nEbN0=1 FER=0.4\nEbN0=2 FER=0.03", [("bit", FIRST), ("block", SECOND)]),
        ("EbN0 =\n1 2 3\nBER =\n0.1 0.01 NaN", [("bit", FIRST)]),
        ("EbN0 =\n1 2\nBER =\n1.0e-01 *\nColumn 1\n1.0\nColumn 2\n0.1", [("bit", FIRST)]),
        ("EbN0,BER,EsN0,FER\n1,0.1,-9,0.4\n2,0.01,-7,0.03", [("bit", FIRST), ("block", ((1, 0.4), (3, 0.03)))]),
        ("1,1.5,0.1\n2,2.5,0.01", [("block", ((1.5, 0.1), (2.5, 0.01)))]),
    ],
)
def test_each_curve_gets_its_own_points(text, expected):
    curves, _ = read_rate_table(text, PLOT)
    assert [(curve.errors, curve.points) for curve in curves] == expected


def test_repeated_titles_are_numbered():
    curves, _ = read_rate_table("EbN0,FER,FER\n1,0.1,0.4\n2,0.01,0.03", PLOT)
    assert [curve.title for curve in curves] == ["FER (1)", "FER (2)"]


def test_remarks_count_rows_and_number_columns_from_one():
    _, remarks = read_rate_table("# BER and FER\n1,0.1\n2,0.01\n#3,0.001\n#4,0.0001", PLOT)
    assert "Rows behind a comment mark are skipped: 2." in remarks.notes
    assert remarks.doubts == ["Column 2 is taken as block errors, going by “BER and FER”."]


def test_per_cent_scales_an_exponent_and_a_whole_range():
    assert read_number("2.5e-3%") == 2.5e-5
    assert read_points("1%:3", is_probability=True) == [0.01, 0.02, 0.03]


def test_a_wide_latex_cell_keeps_its_columns():
    assert plain_lines(r"\multicolumn{3}{c}{BER}&FER \\") == ["BER&&&FER"]


def test_the_nearest_line_of_text_names_a_sweep():
    text = "EbN0,FER\n1,0.1\n2,0.01\n\n# second attempt\n# hard\n1,0.4\n2,0.03"
    assert read_rate_table(text, PLOT)[0][1].title == "hard"


def test_too_few_units_are_not_applied():
    curves, remarks = read_rate_table("EbN0 BER FER\n(%)\n1 0.1 0.4\n2 0.01 0.03", PLOT)
    assert [curve.points for curve in curves] == [FIRST, SECOND]
    assert "A line of units cannot be matched to the columns, and is not applied." in remarks.doubts
