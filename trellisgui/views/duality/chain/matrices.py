"""Draws the matrices of the view `duality`: the character table F, the powers of Λ, and a termination's shading.

`analysis/duality.py` defines these matrices. Each is written out for few states, and otherwise drawn as a map, with a
coloured square for each entry. A side is the trellis of the code or that of its dual. A termination adds up some
entries of Λᴺ, and those are shaded. A tag says what a shape stands for, and holds the text that pointing at it shows. A
part is the name by which an author's edit refers to a shape. Lengths and font sizes are in points.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from trellisgui.analysis.hwam import NO_PATH
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Integers
from trellisgui.graphics.formula import terms
from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import Line, Tag
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.rich import Rich, as_text, joined, math_text, plain
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.chain.argument import Argument, power_markup
from trellisgui.views.duality.chain.typesetting import (
    Cell,
    Margins,
    Square,
    Term,
    centred,
    matrix,
    matrix_size,
    square_map,
)

_MAP_SHADE = 0.55  # the tint of the shaded entries in a map, where no text stands on them
_MOST_RULED = 16  # rows of a map that are ruled off
_LEAST_RULED_CELL = 4
_MOST_WHOLE_TERMS = 8  # of an entry that is written in full
_TERMS_IN_TIP = 12
_STATES_IN_NOTE = 4  # that are named to show the order of a map
_PALEST = 0.15  # the tint of the heaviest entries in a map of Λᴺ; the lightest have the tint 1
_PALEST_IN_SECTION = 0.45  # the same for Λ itself, whose few entries must all be easy to see
_DARKEST_ROOT = 0.7  # the tint of the highest power of ω in a map of F


class Detail(NamedTuple):
    """A Detail says how many terms of each entry are written, how many to a line, and whether dots mark the rest.

    With no terms, an entry is shown as its least weight, which is the exponent of its lowest term.
    """

    terms: int
    per_line: int
    loss: int = 0  # how much a reader misses, on the scale of `link.Form`
    has_dots: bool = True


_FIRST_TERM = Detail(1, 1, loss=3, has_dots=False)
_LEAST_WEIGHT = Detail(0, 1, loss=10, has_dots=False)


def _longest(argument: Argument, power: int) -> int:
    """Return the greatest number of terms in an entry of this power of either side's Λ."""
    return max(int((argument.entries(side, power) != 0).sum(axis=2).max()) for side in argument.sides)


def _is_cut(argument: Argument, power: int) -> bool:
    """Tell whether the entries of this power of Λ were counted only up to some weight."""
    return argument.counted_weight(power) < argument.trellis.n * power


def details(argument: Argument, power: int) -> list[Detail]:
    """List the ways to write out the entries of a power of Λ, the fullest first. There are none for many states."""
    if not argument.is_typeset:
        return []
    longest = _longest(argument, power)
    shortened = [Detail(3, 2, loss=1), Detail(2, 2, loss=1), Detail(1, 1, loss=2), _FIRST_TERM, _LEAST_WEIGHT]
    if longest > _MOST_WHOLE_TERMS or _is_cut(argument, power):
        return shortened
    whole = [Detail(longest, per_line) for per_line in dict.fromkeys((longest, (longest + 1) // 2, min(longest, 2)))]
    return whole + [detail for detail in shortened if detail.terms < longest]


def brief_details(argument: Argument, power: int) -> list[Detail]:
    """List those details that may fit a small picture: one term of each entry, or for very few states all on a line."""
    most = _MOST_WHOLE_TERMS // argument.size**2
    return [detail for detail in details(argument, power) if 0 < detail.terms == detail.per_line <= max(1, most)]


def is_shortened(argument: Argument, power: int, detail: Detail) -> bool:
    """Tell whether this detail leaves out a term of some entry of this power of Λ, on either side."""
    return _is_cut(argument, power) or detail.terms < _longest(argument, power)


def matrix_title(argument: Argument, side: ShownTrellis, power: int, detail: Detail | None) -> str:
    """Name a power of Λ, and say if it shows less of an entry than dots would admit. A detail of None means a map."""
    name = f"${power_markup(side.dual, power)}$"
    if detail in (None, _LEAST_WEIGHT):
        return f"{name}, least weights"
    if detail == _FIRST_TERM and is_shortened(argument, power, detail):
        return f"{name}, first terms only"
    return name


def matrix_notes(argument: Argument, power: int, detail: Detail | None) -> tuple[Note, ...]:
    """Say what this detail leaves out of a power of Λ. A detail of None means a map."""
    if detail is None:
        return (remark("In a map of weights, a fainter entry has a greater least weight, and a blank one is 0."),)
    if not is_shortened(argument, power, detail):
        return ()
    kept = {0: "least weight", 1: "first term"}.get(detail.terms, f"first {detail.terms} terms")
    return (remark(f"Each entry of ${power_markup(False, power)}$ and its dual is shortened to its {kept}."),)


def order_notes(argument: Argument) -> tuple[Note, ...]:
    """State the order of the rows and columns, for matrices that have no room to name them all."""
    if argument.size == 1:
        return ()
    names = [argument.code.name(state) for state in argument.states]
    if not argument.is_typeset:
        names = [*names[:_STATES_IN_NOTE], f"…, {names[-1]}"]
    return (Note(plain(f"Rows and columns list the states in the order {', '.join(names)}."), "remark"),)


def state_names(argument: Argument, side: ShownTrellis) -> list[Cell]:
    """Write the names of the states as cells."""
    return [Cell([plain(side.name(state))]) for state in argument.states]


def named_margins(argument: Argument, side: ShownTrellis) -> Margins:
    """Return margins that name the states of the rows and the columns."""
    names = state_names(argument, side)
    return Margins(names, names)


def _entry_lines(counts: Sequence[int], detail: Detail, is_cut: bool) -> list[Rich]:
    """Write a polynomial's first terms on as many lines as the detail asks for."""
    least = next((weight for weight, count in enumerate(counts) if count), None)
    if detail == _LEAST_WEIGHT:
        return [plain("–" if least is None else str(least))]
    if detail == _FIRST_TERM and least is not None:
        (lightest,) = terms(counts[: least + 1], 1)
        if least == 0 and (is_cut or any(counts[1:])):  # a bare number would be read as the count of all paths
            lightest += math_text("+⋯")
        return [lightest]
    written = terms(counts, detail.terms, is_cut)
    plus = math_text(" + ")
    first, *others = (joined(written[i : i + detail.per_line], plus) for i in range(0, len(written), detail.per_line))
    return [first, *(math_text("+ ") + line for line in others)]


def _in_variable(text: Rich, variable: str) -> Rich:
    """Put another variable in the place of x."""
    return tuple(run._replace(text=variable) if run.text == "x" else run for run in text)


def _entry_tag(side: ShownTrellis, source: int, target: int, power: int, value: str) -> Tag:
    """Return the tag of an entry of this power of Λ, whose tip states the value."""
    counted = "branches" if power == 1 else f"paths of {power} sections"
    tip = f"The {counted} from {side.name(source)} to {side.name(target)}: {value}"
    return Tag("cell", tip, side.dual, source, target, power=power)


@lru_cache(maxsize=24)  # a layout tries the same entries in many forms
def entry_cells(
    argument: Argument, side: ShownTrellis, power: int, detail: Detail, variable: str = "x"
) -> list[list[Cell]]:
    """Write the entries of a power of this side's Λ as polynomials in the variable."""
    is_cut = _is_cut(argument, power)
    cells: list[list[Cell]] = []
    for source, row in zip(argument.states, argument.entries(side, power).tolist(), strict=True):
        cells.append([])
        for target, counts in zip(argument.states, row, strict=True):
            lines = [_in_variable(line, variable) for line in _entry_lines(counts, detail, is_cut)]
            whole = _in_variable(joined(terms(counts, _TERMS_IN_TIP, is_cut), math_text(" + ")), variable)
            cells[-1].append(Cell(lines, _entry_tag(side, source, target, power, as_text(whole))))
    return cells


def promising_details(argument: Argument, width: float, height: float, size: float) -> list[Detail]:
    """List the details in which the entries of the two Nth powers fit side by side in this width and height."""
    promising = []
    for detail in details(argument, argument.sections):
        sizes = [matrix_size(entry_cells(argument, side, argument.sections, detail), size) for side in argument.sides]
        widths, heights = zip(*sizes, strict=True)
        if sum(widths) < width and max(heights) < height:
            promising.append(detail)
    return promising


def shaded_cells(argument: Argument, side: ShownTrellis, detail: Detail) -> list[list[Cell]]:
    """Write the entries of this side's Λᴺ, and shade those that its termination adds up."""
    allows = side.block.termination.allows
    return [
        [cell._replace(shade=side.ink) if allows(i, j) else cell for j, cell in enumerate(row)]
        for i, row in enumerate(entry_cells(argument, side, argument.sections, detail))
    ]


def weight_map(argument: Argument, side: ShownTrellis, power: int, height: float, part: str) -> Term:
    """Draw a power of this side's Λ as a map of its entries' least weights. Only Λ itself can be pointed at."""
    least = argument.least_weights(side, power)
    heaviest = max(1, int(least[least < NO_PATH].max()))
    fading = 1 - (_PALEST_IN_SECTION if power == 1 else _PALEST)

    def square(source: int, target: int, weight: int) -> Square | None:
        if weight >= NO_PATH:
            return None
        tag = _entry_tag(side, source, target, power, f"least weight {weight}") if power == 1 else None
        return Square(side.ink, round(1 - fading * weight / heaviest, 2), tag)

    states = argument.drawn_states
    squares = [
        [square(source, target, weight) for target, weight in zip(states, row, strict=True)]
        for source, row in zip(states, least.tolist(), strict=True)
    ]
    return square_map(squares, height, part)


def shaded_square(ink: Ink, rows: int) -> Square:
    """Return the square that stands for a shaded entry in a map of so many rows."""
    return Square(ink, _MAP_SHADE, is_outlined=rows > _MOST_RULED)


def shading_map(termination: Termination, states: int, ink: Ink, height: float, part: str) -> Term:
    """Draw which entries of a matrix with so many rows a termination adds up. A few rows are ruled off."""
    if termination.start == termination.end == "any":
        squares: list[list[Square | None]] = [[Square(ink, _MAP_SHADE)]]
    else:
        shade = shaded_square(ink, states)
        squares = [[shade if termination.allows(i, j) else None for j in range(states)] for i in range(states)]
    drawing = square_map(squares, height, part).drawing
    rules = []
    if states <= _MOST_RULED and height / states >= _LEAST_RULED_CELL:
        for offset in (height * i / states for i in range(1, states)):
            rules += [((offset, 0.0), (offset, height)), ((0.0, offset), (height, offset))]
    lines = (Line(ends, "faint", 0.4, part=f"{part}/rules") for ends in rules)
    return centred(replace(drawing, shapes=(*drawing.shapes, *lines)))


def root_markup(exponent: int, p: int) -> str:
    """Write a power of the pth root of unity ω. For p = 2 it is 1 or −1."""
    if exponent == 0:
        return "1"
    if p == 2:
        return "-1"
    return "ω" if exponent == 1 else f"ω^{{{exponent}}}"


def character_cells(argument: Argument, is_conjugate: bool = False, as_signs: bool = False) -> list[list[Cell]]:
    """Write the entries of F, or of F*. With `as_signs`, 1 and −1 are shortened to + and − if there are no others."""
    p = argument.characteristic
    exponents = -argument.exponents % p if is_conjugate else argument.exponents
    if as_signs and p == 2:
        return [[Cell([plain("+−"[exponent])]) for exponent in row] for row in exponents.tolist()]
    return [[Cell([math_text(root_markup(exponent, p))]) for exponent in row] for row in exponents.tolist()]


def character_map(argument: Argument, height: float, part: str, is_conjugate: bool = False) -> Term:
    """Draw F or F* as a map, in which 1 is blank and the higher powers of ω are stronger greys."""
    p = argument.characteristic
    drawn = len(argument.drawn_states)
    exponents = -argument.exponents % p if is_conjugate else argument.exponents
    greys = [None, *(Square("muted", round(_DARKEST_ROOT * exponent / (p - 1), 2)) for exponent in range(1, p))]
    return square_map([[greys[e] for e in row] for row in exponents[:drawn, :drawn].tolist()], height, part)


def character_map_note(argument: Argument) -> Note:
    """Say how the map of F is read."""
    grey = "grey is −1" if argument.characteristic == 2 else "stronger greys are higher powers of $ω$"
    return remark(f"In the map of $F$, blank is 1 and {grey}.")


def number_matrix(numbers: Integers, ink: Ink | None, size: float, part: str) -> Term:
    """Set a matrix of whole numbers, with the nonzero ones shaded in this ink."""
    cells = [[Cell([plain(str(number))], shade=ink if number else None) for number in row] for row in numbers.tolist()]
    return matrix(cells, size, part)
