"""Codes written as calls to MATLAB's or Octave's poly2trellis, or to komm. Nothing is run."""

import re

from trellisgui.algebra.field import Taps, finite_field
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.code import MAX_DEGREE, Code
from trellisgui.errors import CodeError, Span, excerpt
from trellisgui.notation.grid import rectangular, rows_of
from trellisgui.notation.numerals import bits, integer
from trellisgui.notation.polynomials import Evaluator
from trellisgui.notation.syntax import Syntax, parse_arguments

_CALL = re.compile(r"\b(poly2trellis|(?:LowRate)?ConvolutionalCode) {0,8}(?=\()")
_BINARY = finite_field(2)


def read_call(text: str) -> tuple[Code, str] | None:
    """The code and the name of its notation, if the text holds such a call."""
    calls = list(_CALL.finditer(text))
    if not calls:
        return None
    if len(calls) > 1:
        raise CodeError("The text defines a second code here. Keep only one.", calls[1].span())
    # MATLAB's ... joins two lines and skips the rest of the first; Python's prompt shows ... before a line.
    joined = re.sub(r"(?m)^ {0,80}\.\.\.|\.\.\..*\n?", lambda found: " " * len(found[0]), text)
    arguments = parse_arguments(joined, calls[0].end())
    span = calls[0].span()
    if calls[0][1] == "poly2trellis":
        return _poly2trellis(arguments, span), "poly2trellis"
    return _komm(arguments, span), "komm"


def pattern_in_script(text: str) -> str | None:
    """The puncturing pattern that a MATLAB script hands to convenc or to an encoder object."""
    argument = r"(?:[^,()\[\]\n]|\((?:[^()]|\([^()]{0,200}\)){0,400}\)|\[[^\[\]]{0,400}\]){1,200}"
    use = re.search(rf"\bconvenc ?\({argument},{argument}, ?({argument})|'PuncturePattern' ?, ?({argument})", text)
    value = (use[1] or use[2]).strip() if use else ""
    if value.isidentifier():
        assigned = re.search(rf"\b{value} ?= ?(\[[01;,\s]+\])", text)
        value = assigned[1] if assigned else value
    if re.fullmatch(r"\[[01;,\s]+\]\.?'?", value):
        return value
    if value.isidentifier() or (not use and re.search("punc", text, re.IGNORECASE)):
        raise CodeError("The script seems to puncture, but its pattern was not found. Add a line puncpat = [1;1;1;0].")
    return None  # no third argument, or an initial state


def _matrix(node: Syntax) -> list[list[Syntax]]:
    if not (rows := rows_of(node)):
        raise CodeError("The list is empty. Give the generators.", node.span)
    return rectangular(rows)


def _one_for_each_row(node: Syntax, rows: int, what: str) -> list[Syntax]:
    cells = [cell for row in rows_of(node) for cell in row]
    if len(cells) != rows:
        raise CodeError(f"There are {len(cells)} {what} for {rows} rows of generators. Give one a row.", node.span)
    return cells


def _poly2trellis(arguments: list[Syntax], span: Span) -> Code:
    if len(arguments) not in (2, 3):
        raise CodeError("poly2trellis takes constraint lengths, generators and, if there is any, feedback.", span)
    rows = _matrix(arguments[1])
    lengths = []
    for cell in _one_for_each_row(arguments[0], len(rows), "constraint lengths"):
        lengths.append(integer(cell, 10))
        if not 1 <= lengths[-1] <= MAX_DEGREE + 1:
            raise CodeError(f"Use a constraint length from 1 to {MAX_DEGREE + 1}.", cell.span)
    generator = tuple(tuple(_matlab_taps(cell, K) for cell in row) for row, K in zip(rows, lengths, strict=True))
    feedback: tuple[Taps, ...] = ((1,),) * len(rows)
    if len(arguments) == 3:
        cells = _one_for_each_row(arguments[2], len(rows), "feedback polynomials")
        feedback = tuple(map(_matlab_taps, cells, lengths))
    return Code(_BINARY, len(rows[0]), generator, feedback)


def _matlab_taps(cell: Syntax, length: int) -> Taps:
    if cell.kind == "string":
        numerator, denominator = Evaluator(_BINARY, cell).entry(cell.parts[0])
        if denominator.degree():
            raise CodeError("poly2trellis takes no fractions. Give the feedback as its third argument.", cell.span)
        value = from_digits(_BINARY.taps(numerator), 2)
    else:
        value = integer(cell, 8)
    if value.bit_length() > length:
        message = f"Octal {value:o} needs {value.bit_length()} bits, but the constraint length is {length}."
        raise CodeError(f"{message} Raise the constraint length, or correct the generator.", cell.span)
    return bits(value, cell, length)


def _komm(arguments: list[Syntax], span: Span) -> Code:
    names = {"feedforward_polynomials": 0, "g_row": 0, "feedback_polynomials": 1}
    given: dict[int, Syntax] = {}
    for position, argument in enumerate(arguments):
        if argument.kind == "keyword" and argument.text not in names:
            raise CodeError(f"{excerpt(argument.text)} is no argument of a komm code. Remove it.", argument.span)
        value = argument.parts[0] if argument.kind == "keyword" else argument
        if value.text != "None":
            given[names[argument.text] if argument.kind == "keyword" else position] = value
    if 0 not in given or max(given) > 1:
        raise CodeError("A komm code takes feedforward polynomials and, if there are any, feedback ones.", span)
    rows = _matrix(given[0])
    generator = tuple(tuple(bits(integer(cell, 10), cell) for cell in row) for row in rows)
    feedback: tuple[Taps, ...] = ((1,),) * len(rows)
    if 1 in given:
        cells = _one_for_each_row(given[1], len(rows), "feedback polynomials")
        feedback = tuple(bits(integer(cell, 10), cell) for cell in cells)
    return Code(_BINARY, len(rows[0]), generator, feedback)
