"""This module parses the text of a matrix into a tree, by recursive descent.

It gives the tree no meaning: `grid` finds its rows, and `polynomials` or `numerals` the values of its entries. In the
grammar, braces mean any number of repeats, and square brackets an optional part:

    table   = row { (";" | "\\\\" | line end) row }
    row     = cell { ["," | "&" | tab] cell }
    cell    = sum | "..." | name "=" sum
    sum     = ["-"] term { ("+" | "-") term }
    term    = product { ("*" | "/") product }
    product = power { power }
    power   = atom [ exponent ]
    atom    = number | symbol | name | "\\frac" "{" table "}" "{" table "}" | bracket table bracket

The parser is written by hand because a blank separates cells in `[1+D D]` but multiplies in `[2 D, 1]`,
and because each fault needs its own error message. A symbol is one letter: the delay, or the element a of an extension
field. A span is a place in the text, as the index of its first character and the one after its last. `tokens` lists the
kinds of token; "begin" and "finish" enclose a LaTeX environment.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from trellisgui.errors import CodeError, Span, excerpt
from trellisgui.notation.codes.tokens import Token, tokens
from trellisgui.typography import SUPERSCRIPTS

MAX_NESTING = 50  # pairs of brackets; this keeps the recursion shallow
MAX_CELLS = 300  # in one row or column; this only bounds the work, and the real limit of 64 is checked later
CLOSERS = {"(": ")", "[": "]", "{": "}"}

_ATOM_STARTS = ("terms", "number", "symbol", "open", "begin", "frac", "word")
_SUPERSCRIPTS_TO_DIGITS = str.maketrans(SUPERSCRIPTS, "0123456789-")
_MAX_EXPONENT_DIGITS = 9


@dataclass
class Syntax:
    """A Syntax is one node of the tree, with its place in the text. Its kind says which other fields it uses.

    - "number", "symbol" and "name" (any other word) have only their `text`, and "dots" has nothing.
    - "terms" is a whole sum of powers in `text`, with its letters as `parts`. Only a very long text has these.
    - "sum" and "product" have several `parts`. "negative", "reciprocal" and "power" (with `exponent`) have one.
    - "keyword" is an argument such as dtype=int, with its name as `text` and its value as the only part.
    - "table" has `rows`, and its opening bracket, if any, as `text`.
    """

    kind: str
    span: Span
    text: str = ""
    parts: list["Syntax"] = field(default_factory=list)
    exponent: int = 1
    rows: list[list["Syntax"]] = field(default_factory=list)

    def walk(self) -> Iterator["Syntax"]:
        """Yield this node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed([*node.parts, *(cell for row in node.rows for cell in row)])


def parse_table(text: str) -> Syntax:
    """Return the tree of a whole text, as a table without brackets, or raise a CodeError at its first fault."""
    parser = _Parser(tokens(text))
    table = parser.table(opener="", start=(0, 0))
    if parser.next.kind != "end":
        raise CodeError(f"{excerpt(parser.next.text)} closes nothing. Remove it, or open it.", parser.next.span)
    return table


class _TableInProgress:
    """This collects the cells of a table, and the separators between them, while the table is parsed."""

    def __init__(self) -> None:
        self._lines: list[list[list[Syntax]]] = [[[]]]  # the lines of text, the rows on each, and their cells
        self._separators: list[str] = []  # what stands before each cell of the current row
        # What has been seen since the last cell: "", "tab", "comma", or "gap" for two commas with nothing between.
        self._separator = ""
        self._row_count = 0

    @property
    def row(self) -> list[Syntax]:
        """Return the cells that the current row has so far."""
        return self._lines[-1][-1]

    def add_separator(self, kind: str) -> None:
        """Note a comma or a tab. Empty cells at either end of a row do no harm, since spreadsheets add them."""
        if self.row and self._separator == kind == "comma":
            self._separator = "gap"
        elif self._separator not in ("comma", "gap"):
            self._separator = kind

    def add_cell(self, parse_cell: Callable[[], Syntax], span: Span) -> None:
        """Parse a cell and append it to the current row. `span` is the place of its first token."""
        if self._separator == "gap":
            raise CodeError("The entry before this one is empty. Write 0 for a zero entry.", span)
        if not self.row:
            self._row_count += 1
        self._separators.append(self._separator or "blank")
        self._separator = ""
        self.row.append(parse_cell())
        if max(len(self.row), self._row_count) > MAX_CELLS:
            raise CodeError(
                "The matrix is too large. Use at most 64 rows and 64 outputs, or for a block code only numbers.", span
            )

    def end_row(self, is_line_end: bool) -> None:
        """Finish the current row and begin an empty one."""
        _join_factors(self.row, self._separators)
        self._separators = []
        self._separator = ""
        if is_line_end:
            self._lines.append([])
        self._lines[-1].append([])

    def rows(self) -> list[list[Syntax]]:
        """Return the rows that are not empty.

        If there are several lines, and each row is a single cell that is no list in square brackets, the text is a
        spreadsheet with semicolons between its columns. Then each line is one row.
        """
        lines = [[row for row in line if row] for line in self._lines if any(line)]
        rows = [row for line in lines for row in line]
        if len(lines) > 1 and all(len(row) == 1 and row[0].text != "[" for row in rows):
            return [[row[0] for row in line] for line in lines]
        return rows


class _Parser:
    """A _Parser has a method for each rule but `row`. `next` is the token to parse, and `last` the one before it."""

    def __init__(self, stream: Iterator[Token]) -> None:
        self._stream = stream
        self._ahead: list[Token] = []
        self._depth = 0
        self.next = next(stream)
        self.last = self.next

    def advance(self) -> Token:
        """Move past the next token and return it. The token "end" repeats for ever."""
        self.last = self.next
        self.next = self.peek()
        self._ahead.clear()
        return self.last

    def peek(self) -> Token:
        """Return the token after the next one, without moving."""
        if not self._ahead:
            self._ahead.append(next(self._stream, self.next))
        return self._ahead[0]

    def span_from(self, first: Token) -> Span:
        """Return the place from the token `first` to the last one that was parsed."""
        return first.span[0], self.last.span[1]

    def _joined(self, kind: str, parts: list[Syntax], first: Token) -> Syntax:
        """Return the sum or product of the parts that began at `first`, or the part itself if there is only one."""
        if len(parts) == 1:
            return parts[0]
        return Syntax(kind, self.span_from(first), parts=parts)

    def group(self) -> Syntax:
        """Parse a table with its brackets, or with its LaTeX environment."""
        opener = self.advance()
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise CodeError(f"Brackets are nested more than {MAX_NESTING} deep. Remove some.", opener.span)
        table = self.table(opener.text, opener.span)
        self._depth -= 1
        if self.next.kind == "end":
            raise CodeError(f"{excerpt(opener.text)} is never closed. Add its closing bracket.", opener.span)
        is_matched = self.next.kind == "finish" if opener.kind == "begin" else self.next.text == CLOSERS[opener.text]
        if not is_matched:
            raise CodeError(f"{excerpt(self.next.text)} does not match {excerpt(opener.text)}.", self.next.span)
        table.span = opener.span[0], self.next.span[1]
        self.advance()
        return table

    def table(self, opener: str, start: Span) -> Syntax:
        """Parse rows up to a closing bracket or the end. `opener` is the bracket before them, at the place `start`."""
        table = _TableInProgress()
        while (token := self.next).kind not in ("end", "close", "finish"):
            if token.kind == "dots" and self.peek().kind == "newline" and not self._is_impulse_response(table.row):
                self.advance()  # MATLAB's continuation, with its line end
                self.advance()
            elif token.kind == "newline" and opener.startswith("\\"):
                self.advance()  # in a LaTeX environment, a line end is only a blank
            elif token.kind in ("newline", "semicolon", "row"):
                table.end_row(is_line_end=token.kind == "newline")
                self.advance()
            elif token.kind in ("comma", "tab"):
                table.add_separator(token.kind)
                self.advance()
            else:
                table.add_cell(self.cell, token.span)
        table.end_row(is_line_end=True)
        return Syntax("table", (start[0], self.last.span[1]), opener, rows=table.rows())

    @staticmethod
    def _is_impulse_response(row: list[Syntax]) -> bool:
        """Tell whether a row is two or more groups of bits, so that dots after it do not continue the line.

        Such a row, as in `11 01 11 ...`, lists an encoder's output at each time, and its dots mean "and so on".
        """
        return len(row) > 1 and all(cell.kind == "number" and not cell.text.strip("01") for cell in row)

    def cell(self) -> Syntax:
        """Parse one entry of a table."""
        first = self.next
        if first.kind == "dots":
            return Syntax("dots", self.advance().span)
        if first.kind == "word" and self.peek().kind == "equals":
            self.advance()
            self.advance()
            value = self.sum()
            return Syntax("keyword", self.span_from(first), first.text, [value])
        return self.sum()

    def sum(self) -> Syntax:
        """Parse terms with plus and minus signs between them."""
        first = self.next
        is_negative = first.kind == "minus"
        if is_negative:
            self.advance()
        terms = []
        while True:
            term = self.term()
            if is_negative:
                term = Syntax("negative", term.span, parts=[term])
            terms.append(term)
            if self.next.kind == "newline" and self.peek().kind == "plus":  # the sum goes on in the next line
                self.advance()
            # As in MATLAB, `[1 -1]` has two entries and `[1 - 1]` has one.
            starts_entry = self.next.kind == "minus" and self.next.is_spaced and not self.peek().is_spaced
            if self.next.kind not in ("plus", "minus") or starts_entry:
                return self._joined("sum", terms, first)
            is_negative = self.advance().kind == "minus"
            if self.next.kind == "newline" and self.peek().kind in _ATOM_STARTS:
                self.advance()

    def term(self) -> Syntax:
        """Parse factors with * and / between them."""
        first = self.next
        factors = [self.product()]
        while self.next.kind in ("times", "over"):
            divides = self.advance().kind == "over"
            factor = self.product()
            if divides:
                factor = Syntax("reciprocal", factor.span, parts=[factor])
            factors.append(factor)
        return self._joined("product", factors, first)

    def product(self) -> Syntax:
        """Parse factors that follow each other with no sign or blank, as in 2D(1+D)."""
        first = self.next
        factors = [self.power()]
        while self.next.kind in _ATOM_STARTS and not self.next.is_spaced and self.next.text != "[":
            if self.next.kind == "number" and factors[-1].kind == "name":
                word = factors[-1].text + self.advance().text
                if self.next.kind == "word":
                    word += self.advance().text
                raise CodeError(
                    f"{excerpt(word)} is not understood. Write only numbers and polynomials here.",
                    self.span_from(first),
                )
            if self.next.kind == "number":
                raise CodeError("A number follows a factor directly. Put ^, * or a comma before it.", self.next.span)
            factors.append(self.power())
        return self._joined("product", factors, first)

    def power(self) -> Syntax:
        """Parse an atom with its exponent, if it has one, as in D^2, D² or D2."""
        first = self.next
        base = self.atom()
        if self.next.kind == "superscript":
            digits = self.advance().text.translate(_SUPERSCRIPTS_TO_DIGITS)
        elif self.next.kind == "number" and base.kind == "symbol" and not self.next.is_spaced:
            digits = self.advance().text
        elif self.next.kind == "power":
            self.advance()
            digits = self._exponent()
        else:
            return base
        if not digits.removeprefix("-").isdigit():
            raise CodeError("The exponent is missing or no whole number. Write it as in D^2.", self.span_from(first))
        if len(digits) > _MAX_EXPONENT_DIGITS:
            raise CodeError("The exponent is far too large. Use degrees up to 63.", self.span_from(first))
        return Syntax("power", self.span_from(first), parts=[base], exponent=int(digits))

    def _exponent(self) -> str:
        """Parse what follows ^, such as 2, -1 or {12}, and return its sign and digits, or "" if it is unclosed."""
        closer = None
        if self.next.text in ("(", "{"):
            closer = CLOSERS[self.advance().text]
        digits = ""
        for kind in ("minus", "number"):
            if self.next.kind == kind:
                digits += self.advance().text
        if closer and self.advance().text != closer:
            return ""
        return digits

    def atom(self) -> Syntax:
        """Parse a number, a symbol, a word, a LaTeX fraction, or anything in brackets."""
        token = self.next
        if token.kind == "terms":
            letters = [Syntax("symbol", token.span, letter) for letter in "DXx" if letter in token.text]
            return Syntax("terms", self.advance().span, token.text, letters)
        if token.kind in ("number", "symbol"):
            return Syntax(token.kind, self.advance().span, token.text)
        if token.kind == "word":
            return Syntax("name", self.advance().span, token.text)
        if token.kind in ("open", "begin"):
            return self.group()
        if token.kind == "frac":
            self.advance()
            halves = [self.group() for _ in range(2) if self.next.text == "{"]
            if len(halves) < 2:
                raise CodeError("\\frac needs two parts in braces, as in \\frac{1}{1+D}.", self.span_from(token))
            denominator = Syntax("reciprocal", halves[1].span, parts=halves[1:])
            return Syntax("product", self.span_from(token), parts=[halves[0], denominator])
        if self.last.kind in ("plus", "minus", "times", "over") and self.last is not token:
            raise CodeError(
                f"A term is missing after {excerpt(self.last.text)}. Add it, or drop the sign.", self.last.span
            )
        raise CodeError(f"An entry cannot begin with {excerpt(token.text)}. Write a term such as 1 or D^2.", token.span)


def _join_factors(row: list[Syntax], separators: list[str]) -> None:
    """Join the cells of a row that only a blank separates, if the row also has commas. The row is changed in place.

    `separators[i]` is what stands before cell i. In `[2 D, 1]` the blank stands for a product. A blank is read so after
    a coefficient (a number other than 0 and 1, or the element a) or beside a bracket, unless a number follows. The
    product joins the last term on the left with the first on the right. Before a minus sign the blank is within a sum,
    and beside dots it still separates cells. Any other blank is refused, since a comma may be missing.
    """
    if "comma" not in separators[1:]:
        return
    for i in range(len(row) - 1, 0, -1):
        if separators[i] != "blank" or "dots" in (row[i - 1].kind, row[i].kind):
            continue
        left = _terms(row[i - 1])
        right = _terms(row[i])
        base = left[-1].parts[0] if left[-1].kind in ("power", "negative") else left[-1]
        is_scalar = base.text == "a" or (base.kind == "number" and base.text not in ("0", "1"))
        if right[0].kind == "negative":
            terms = left + right
        elif right[0].kind != "number" and (is_scalar or "table" in (base.kind, right[0].kind)):
            joined = Syntax("product", (left[-1].span[0], right[0].span[1]), parts=[left[-1], right[0]])
            terms = [*left[:-1], joined, *right[1:]]
        else:
            raise CodeError(
                "A comma or a sign is missing before this. Add one, or remove what is no part of the code.", row[i].span
            )
        row[i - 1 : i + 1] = [Syntax("sum", (row[i - 1].span[0], row[i].span[1]), parts=terms)]


def _terms(node: Syntax) -> list[Syntax]:
    """Return the terms of a sum. Any other node is its own only term."""
    return node.parts if node.kind == "sum" else [node]
