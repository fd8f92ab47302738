"""Excerpts of tables, their LaTeX, formulas and ASCII spellings, each against the text that is wanted."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from trellisgui import CodeError
from trellisgui.algebra.bivariate import Expression
from trellisgui.computing.work import Work
from trellisgui.graphics.formats.formula_text import formulas_as_latex, formulas_as_table, latex_equation
from trellisgui.graphics.formats.latex_cells import CONTINUATION_MARK, Piece, cell_pieces, lines_of
from trellisgui.graphics.formats.latex_tables import as_latex_table
from trellisgui.graphics.formats.plain_text import SPELLED_OUT, as_comment, in_ascii, notes_as_comment
from trellisgui.graphics.formats.table_excerpts import chosen_places, excerpt_of
from trellisgui.graphics.formats.text_tables import as_json, as_markdown
from trellisgui.graphics.formula import Formula, fraction_markup
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.table import Column, PolynomialInX, PowerOfTen, Table
from trellisgui.graphics.text.rich import as_text, math_text, plain


def table(titles, rows, **fields):
    return Table(tuple(Column(plain(title)) for title in titles), rows, **fields)


NUMBERS = table("abc", [(1, "x", 999_999), (2, "y", 10**6), (3, "z", Fraction(10**8))], boundary=2)


@pytest.mark.parametrize(
    ("settings", "expected", "notes"),
    [
        ({"rows": "2–3"}, table("abc", NUMBERS.rows[1:], boundary=1), ["Only 2 of the 3 rows are listed."]),
        ({"rows": "3,1-2", "columns": "2,1"}, table("ba", [("z", 3), ("x", 1), ("y", 2)]), []),
        ({"columns": "1", "numbers": "scientific"}, table("a", [(1,), (2,), (3,)], boundary=2), []),
        (
            {"columns": "3", "numbers": "scientific"},
            table("c", [(999_999,), (PowerOfTen(6),), (PowerOfTen(8),)], boundary=2),
            ["Numbers from a million on are rounded to four digits."],
        ),
    ],
)
def test_an_excerpt_says_what_it_leaves_out(settings, expected, notes):
    excerpt, remarks = excerpt_of(NUMBERS, FigureSettings(**settings))
    assert (excerpt, [as_text(remark.text) for remark in remarks]) == (expected, notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0", "“0” chooses no rows. Count from 1, as in 1-10,15."),
        ("1,3-2", "“3-2” chooses no rows. Count from 1, as in 1-10,15."),
        ("4-9", "The table has only 3 rows, so 4 is past its end."),
    ],
)
def test_a_choice_of_no_rows_is_refused(text, message):
    with pytest.raises(CodeError) as error:
        chosen_places(text, 3, "rows")
    assert str(error.value) == message


@pytest.mark.parametrize(
    ("cell", "pieces"),
    [
        (-12, ["$-12$"]),
        (10**19, ["1" + "0" * 19]),
        (10**20, ["10000", "00000", "00000", "00000", "0"]),
        (1.5e-9, [r"1.5\,$\times$\,10\textsuperscript{$-$9}"]),
        (PowerOfTen(12), [r"1.000\,$\times$\,10\textsuperscript{12}"]),
        (PolynomialInX((1, 1, 0, 7)), ["1", "${}+{}$$x$", "${}+{}$7$x^{3}$"]),
        (PolynomialInX((0,)), ["0"]),
        (PolynomialInX((0, 10**20)), ["10000", "00000", "00000", "00000", "0", "$x$"]),
        ("11;10 ab", ["11;", "10 ", "ab"]),
        ("a" * 18, ["a" * 18]),
        ("abcde,fghijklmnopqr", ["abcde,", "fghijklm", "nopqr"]),
        (None, []),
    ],
)
def test_a_cell_can_break_between_these_pieces(cell, pieces):
    assert [piece.latex for piece in cell_pieces(cell)] == pieces


def test_a_line_that_ends_inside_a_number_is_marked():
    pieces = [Piece("1", 2, True), Piece("2", 1, True), Piece("3", 3), Piece("4", 4)]
    assert lines_of(pieces, 3) == ["12" + CONTINUATION_MARK, "3", "4"]
    assert [piece.is_inside_number for piece in cell_pieces(10**24)] == [True] * 4 + [False]


def test_a_line_that_ends_in_the_first_digits_of_a_later_term_is_marked():
    assert lines_of(cell_pieces(PolynomialInX((1, 10**24))), 5)[0] == "1${}+{}$10000" + CONTINUATION_MARK


def test_a_table_has_the_rules_of_booktabs_and_its_notes_below():
    lines = as_latex_table(table("ab", [(1, "x"), (2, "y")], boundary=1), [plain("5%")], 200, 10).splitlines()
    assert lines[1] == r"\par{\centering\fontsize{10pt}{12pt}\selectfont\setlength{\tabcolsep}{5pt}"
    body = r"\begin{tabular}{rl} \toprule a & b \\ \midrule 1 & x \\ \midrule 2 & y \\ \bottomrule \end{tabular}\par}"
    assert " ".join(lines[2:]) == body + r" \par\smallskip {\footnotesize\raggedright\noindent 5\%\par}"


def test_a_matrix_has_lines_between_its_cells():
    lines = as_latex_table(table("ab", [(1, "x")], is_matrix=True), [], 200, 10).splitlines()
    assert lines[2:] == [r"\begin{tabular}{c|c|}", r"a & b \\ \hline", r"1 & x \\ \hline", r"\end{tabular}\par}"]


@pytest.mark.parametrize(("rows", "parts"), [(44, 1), (45, 2), (88, 2), (89, 3)])
def test_a_long_table_repeats_its_titles_on_each_page(rows, parts):
    text = as_latex_table(table("a", [(7,)] * rows, boundary=44), [], 200, 10)
    assert (text.count("\na \\\\"), text.count("\n7 \\\\"), text.count(r"\midrule")) == (parts, rows, parts)


@pytest.mark.parametrize(
    ("width", "titles", "gap"), [(195, ["a & b & c"], 5), (192, ["a & b & c"], 3), (180, ["a & b", "a & c"], 5)]
)
def test_a_wide_table_is_tightened_before_it_is_divided(width, titles, gap):
    """Each column has ten digits of 5.35 points, and a gap on each side. The table needs 3 points to spare."""
    text = as_latex_table(table("abc", [(10**9,) * 3]), [], width, 10)
    assert [line.removesuffix(r" \\") for line in text.splitlines() if line.startswith("a &")] == titles
    assert rf"{{\tabcolsep}}{{{gap}pt}}" in text


def test_a_long_number_is_broken_to_the_width_and_a_note_says_so():
    text = as_latex_table(table("a", [(10**29,)]), [], 100, 10)
    assert rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{10**14}{CONTINUATION_MARK}\\{'0' * 15}\end{{tabular}}" in text
    assert "goes on in the next line" in text


FRACTION = Formula(math_text("T"), plain("About"), Expression(((((0, 0, 3),), 1), (((1,), (0, -2, 5)), -2))))
SERIES = Formula(math_text("A"), plain("Cut"), Expression(((((1, 0, 10**30),), 1),)), modulo=4)


def test_formulas_are_written_for_sympy_and_latex():
    fraction, series = formulas_as_table([FRACTION, SERIES], Work()).rows
    assert fraction[:2] == ("About", "T")
    assert fraction[2].replace(" ", "") == "(3*x**2)/(1-(2*x-5*x**2)*z)**2"
    assert series == ("Cut", "A", f"1 + {10**30}*x**2 + O(x**4)")
    assert latex_equation(SERIES) == f"A = 1 + {10**30} x^{{2}} + O(x^{{4}})"


def test_a_formula_is_displayed_if_it_fits_and_otherwise_can_break():
    assert formulas_as_latex([FRACTION], 250, Work()).splitlines()[1] == rf"\[ {latex_equation(FRACTION)} \]"
    narrow = formulas_as_latex([FRACTION, SERIES], 150, Work()).replace("\n", " ")
    assert r"$T = \big[3 x^{2}\big] \big/ \allowbreak \big[(1 - (2 x - 5 x^{2}) z)^{2}\big]$" in narrow
    assert r"$A = 1 + 1000000000\allowbreak 0000000000\allowbreak 0000000000\allowbreak 0 x^{2} + O(x^{4})$" in narrow


def test_a_quotient_that_can_break_keeps_its_remainder():
    narrow = formulas_as_latex([replace(FRACTION, modulo=12)], 150, Work()).replace("\n", " ")
    assert r"z)^{2}\big] + O(x^{12})$" in narrow


def test_symbols_are_spelled_out_in_ascii():
    spelled = """' ^perp - - x * <= >= != -> ... ... " " ' ' ^N ~ Lambda lambda delta epsilon Sum _0 _9"""
    assert in_ascii("′ ⊥ − – × · ≤ ≥ ≠ → … ⋯ “ ” ‘ ’ ᴺ ≈ Λ λ δ ε Σ ₀ ₉") == spelled
    assert "é ≤≥ x".encode("latin-1", SPELLED_OUT) == b"\xe9 <=>= x"
    assert as_comment("a" * 100 + "bc") == "% " + "a" * 100 + "\n%+bc\n"
    assert notes_as_comment("a" * 95 + " λ") == "% " + "a" * 95 + "\n% lambda\n"


def test_an_empty_cell_is_null_in_json_and_a_bar_ends_no_cell_in_markdown():
    made = Table((Column(math_text("|S|")), Column(plain("b"))), [(0, None)])
    assert json.loads(as_json(made))["rows"] == [["0", None]]
    assert [row.count("|") for row in as_markdown(made).splitlines()] == [3, 3, 3]


def test_a_negative_factor_of_a_product_is_bracketed():
    assert fraction_markup(Expression(((((3,),), 1), (((0, -2),), 1))), 9) == ("3(-2x)", "")
