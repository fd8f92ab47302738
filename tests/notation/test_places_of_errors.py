"""An error names the line and the column that an editor shows, and its span covers the characters at fault."""

import pytest

from trellisgui.errors import CodeError
from trellisgui.notation.reader import read_code
from trellisgui.notation.words.cells import read_cells

LINE_ENDS = pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
TWO_ROWS = "1+D, D, 1\nD, 1, 1\n"  # of unequal lengths, so that a column counted from the wrong line shows

# The characters at fault stand between « and ».
FAULTS = [
    "1, «?», D\nD, 1, 1\n1, 1, 1+D",
    "1+D, D, 1\nD, 1, «?»\n1, 1, D",
    TWO_ROWS + "«?», 1, D",
    TWO_ROWS + "1, «?», D",
    TWO_ROWS + "\n\n  1, 1, «?»\n",
    TWO_ROWS + "«1, D»",
    TWO_ROWS + "1, 1, D«]»",
    TWO_ROWS + "1, «(»1+D, D",
    TWO_ROWS + "1, D, 1«+»",
    TWO_ROWS + "1, «#DIV/0!», 1",
    TWO_ROWS + "1, «1/D», 1",
    TWO_ROWS + "1, D/«(1+1)», 1",
    TWO_ROWS + "1, «x», 1",
    TWO_ROWS + "1, «D^999», 1",
    "[" + TWO_ROWS + "1, 1, D«)»",
    "/* two\nlines */\n" + TWO_ROWS + "1, D², «?»  % a remark",
    "% only a remark\n\n1+D, «?»",
    "1+D, «?»\n% a remark\n% another",
    "My code\n\n1, D, 1\nD, 1, «1/D»",
    "over GF(3)\n1, D, 1\nD, 1+«5»D, 1",
    "octal:\n171,\n«139»",
    "G =\n[1, D, 1\nD, 1, «1/D»]",
    "g1 = [1, D, 1]\ng2 = [D, 1, 1]\ng3 = [1, 1, «1/D»]",
    "\\begin{bmatrix}\n1 & D & 1 \\\\\nD & 1 & «?»\n\\end{bmatrix}",
    "v1 = u[n] + u[n-2]\nv2 = u[n] + u[n-1]\n«v1 = u[n]»",
    "K = 3;\nx = 1;\ng = [7 «17»];\nt = poly2trellis(K, g)",
    "K = 3;\nt = poly2trellis(K, ...\n  [7 «h»])",
    "a = poly2trellis(3, [7 5]);\nx = 1;\nb = «poly2trellis»(4, [17 15]);",
    'aff3ct -C RSC \\\n --enc-poly "{013,015}" \\\n --crc-size «0» --crc-poly 0x7',
    "G0 = poly(0, 3, 4)\nG1 = poly(0, 1, 3, 4)\nG2 = «poly(0, 2, 2)»",
    # The reader joins the lines of a C array, and breaks a line of bits at its labels.
    "int polys[3] = {\n 0171,\n 0133,\n «0189» };",
    "int polys[] = {\n 0x6d,\n 0x4f };\nint x = «?»",
    "g1 = 1 0 1, g2 = 1 1 1,\ng3 = 1 1 0, g4 = 0 1 1,\ng5 = 1 1 «)»",
]


def error_of(marked):
    """Return the error of the text without its marks, and the span that the marks enclose."""
    with pytest.raises(CodeError) as caught:
        read_code(marked.replace("«", "").replace("»", ""))
    return caught.value, (marked.index("«"), marked.index("»") - 1)


@LINE_ENDS
@pytest.mark.parametrize("marked", FAULTS)
def test_an_error_in_a_code_names_its_line_and_column(marked, line_end):
    lines_before = marked.partition("«")[0].split("\n")
    error, span = error_of(marked.replace("\n", line_end))
    assert str(error).startswith(f"Line {len(lines_before)}, column {len(lines_before[-1]) + 1}: ")
    assert error.span == span


@pytest.mark.parametrize("marked", ["«?», D", "1+D, «?»\n\n", "g1 = 1 0 1, g2 = 1 1 «)»"])
def test_a_single_line_has_no_number(marked):
    error, span = error_of(marked)
    assert str(error).startswith(f"Column {span[0] + 1}: ") and error.span == span


@LINE_ENDS
@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("1,0,1\n0,1,1\n1,,0\n1,1,1", "Cell 2 of line 3"),
        ("# a remark\n\n1;0;1\n0;1;1\n1;1;1\n;1;0\n1;1;1", "Cell 1 of line 6"),
        ("received bits\n1,0,1,1\n0,1,1,0\n1,0,,\n1,1,1,1", "Cell 3 of line 4"),
    ],
)
def test_an_empty_cell_of_a_word_is_found_past_skipped_lines(text, place, line_end):
    with pytest.raises(CodeError, match=f"^{place} is empty"):
        read_cells(text.replace("\n", line_end), 2)


@LINE_ENDS
@pytest.mark.parametrize(("odd_line", "doubt"), [("", "Line 6 is empty"), ("1 0", "Line 6 has 2 of the usual 3")])
def test_a_doubt_about_a_word_counts_comments_as_lines(odd_line, doubt, line_end):
    lines = ["# a remark", "", *["1 0 1"] * 3, odd_line, *["1 1 0"] * 5]
    (said,) = read_cells(line_end.join(lines), 2).doubts
    assert said.startswith(doubt)
