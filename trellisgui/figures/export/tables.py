"""Tables as text, with every digit."""

import csv
import io
import json
import re
from collections.abc import Callable, Sequence
from functools import partial

from trellisgui.figures.export.latex_text import as_latex, escaped
from trellisgui.figures.table import Cell, PowerOfTen, Table, WeightPolynomial, in_full
from trellisgui.figures.text import Rich, as_text

_LONG_TABLE = 50  # rows; more do not fit on a page
_LONG_NUMBER = 48  # digits; more do not fit in a column


def _cells(table: Table) -> list[list[str]]:
    return [
        [as_text(column.title) for column in table.columns],
        *([in_full(cell) for cell in row] for row in table.rows),
    ]


def _inert(text: str) -> str:
    """A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") and not re.fullmatch(r"-[\d./e+-]+", text) else text


def as_csv(table: Table, delimiter: str = ",") -> str:
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter, lineterminator="\n").writerows([map(_inert, row) for row in _cells(table)])
    return output.getvalue()


def _aligned(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    return [[text.rjust(width) for text, width in zip(row, widths, strict=True)] for row in rows]


def as_plain(table: Table) -> str:
    return "".join("  ".join(row).rstrip() + "\n" for row in _aligned(_cells(table)))


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_|<>\[\]$&~#!])", r"\\\1", text)


def as_markdown(table: Table, notes: Sequence[Rich] = ()) -> str:
    head, *body = _aligned([[_markdown_text(text) for text in row] for row in _cells(table)])
    rule = ["-" * (len(text) - 1) + ":" for text in head]
    rows = "".join(f"| {' | '.join(row)} |\n" for row in (head, rule, *body))
    return rows + "".join(f"\n{_markdown_text(as_text(note))}\n" for note in notes)


def as_json(table: Table, notes: Sequence[Rich] = ()) -> str:
    """Numbers are strings, since most readers of JSON would round them."""
    dumped = partial(json.dumps, ensure_ascii=False)
    columns, *rows = _cells(table)
    lines = ",\n".join("    " + dumped([text or None for text in row]) for row in rows)
    said = dumped([as_text(note) for note in notes])
    return f'{{\n  "columns": {dumped(columns)},\n  "rows": [\n{lines}\n  ],\n  "notes": {said}\n}}\n'


def latex_notes(notes: Sequence[Rich]) -> str:
    if not notes:
        return ""
    return "\\par\\smallskip\n{\\footnotesize\\noindent\n" + "\n".join(map(as_latex, notes)) + "\\par}\n"


def _latex_cell(cell: Cell, is_math: bool) -> str:
    text = in_full(cell)
    if isinstance(cell, WeightPolynomial):
        braced = re.sub(r"\^(\d+)", r"^{\1}", text)
        return braced if is_math else f"${braced}$"
    if isinstance(cell, str) or cell is None:
        return escaped(text)
    if isinstance(cell, PowerOfTen | float) and "e" in text:
        mantissa, exponent = text.split("e")
        return rf"${mantissa} \times 10^{{{int(exponent)}}}$"
    if len(text) > _LONG_NUMBER:
        lines = r"\\".join(text[i : i + _LONG_NUMBER] for i in range(0, len(text), _LONG_NUMBER))
        return rf"\begin{{tabular}}[t]{{@{{}}l@{{}}}}{lines}\end{{tabular}}"
    return f"${text}$" if text.startswith("-") else text


def as_latex_table(table: Table, notes: Sequence[Rich] = ()) -> str:
    """With booktabs rules; a matrix is an array, ruled like the paper's."""
    rows = [" & ".join(_latex_cell(cell, table.is_matrix) for cell in row) + r" \\" for row in table.rows]
    titles = [as_latex(column.title) for column in table.columns]
    if table.is_matrix:
        head = " & ".join(title.strip("$") for title in titles) + r" \\"
        body = "\n\\hline\n".join([head, *rows, ""])
        return f"\\[\n\\begin{{array}}{{{'c|' * len(titles)}}}\n{body}\\end{{array}}\n\\]\n" + latex_notes(notes)
    if table.boundary:
        rows.insert(table.boundary, r"\midrule % from twice the free distance on")
    is_long = len(rows) > _LONG_TABLE
    name, first = (
        "longtable" if is_long else "tabular",
        "l" if table.rows and isinstance(table.rows[0][0], str) else "r",
    )
    lines = [
        rf"% Needs \usepackage{{booktabs{',longtable' * is_long}}}",
        rf"\begin{{{name}}}{{{first}{'r' * (len(titles) - 1)}}}",
        r"\toprule",
        " & ".join(titles) + r" \\",
        r"\midrule" + r" \endhead" * is_long,
        *rows,
        r"\bottomrule",
        rf"\end{{{name}}}",
    ]
    return "\n".join(lines) + "\n" + latex_notes(notes)


def latex_width(latex: str) -> float:
    """Roughly, in inches at 10 pt, of what `as_latex_table` wrote."""
    rows = [line.split(" & ") for line in latex.splitlines() if " & " in line and line.endswith(r"\\")]
    lengths = [[len(re.sub(r"\\[a-z]+|[${}^_]", "", cell.split(r"\\")[0])) for cell in row] for row in rows]
    return sum(4.7 * max(column) + 12 for column in zip(*lengths, strict=False)) / 72


TABLE_FORMATS: dict[str, Callable[[Table, Sequence[Rich]], str]] = {
    "tex": as_latex_table,
    "csv": lambda table, _notes: as_csv(table),  # a remark would be read as a row
    "md": as_markdown,
    "json": as_json,
}
