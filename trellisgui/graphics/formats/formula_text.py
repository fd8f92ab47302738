"""This module writes closed forms in full, as LaTeX or as text that sympy can read.

sympy does the printing. Its expressions are built from the coefficients, so no text is ever parsed or evaluated.
A Formula (see formula.py) names an Expression, which is a product of polynomials in x and z with integer exponents.
Each polynomial is a Bivariate, whose entry [i][j] is the coefficient of z^i x^j. If a formula's `modulo` is m, its
terms from x^m on were left out. `work.check()` stops a computation that the user has cancelled.
"""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from trellisgui.algebra.bivariate import Bivariate, Expression
from trellisgui.algebra.integers import decimal
from trellisgui.computing.work import Work
from trellisgui.graphics.formats.latex_text import as_latex, math_latex
from trellisgui.graphics.formula import Formula
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import as_text, plain

_FREE_BREAKS = r"\binoppenalty=0 \relpenalty=0"  # TeX adds up a penalty for each break, which can overflow
_TEXT_SIZE = 11  # points; formulas take the size of the author's text, which is seldom larger
# These estimated widths are multiples of the font size.
_CHARACTER_WIDTH = 0.56
_EXPONENT_DIGIT_WIDTH = 0.42
_SIGN_SPACE = 0.75  # the extra room that +, − and = take
_DISPLAY_SLACK = 7  # for the equals sign, a term O(x^n), and the error of the estimate


def as_sympy(expression: Expression) -> Any:
    """Return a sympy expression in x and z. It is left unevaluated, which is quick and keeps the terms in order."""
    import sympy

    x, z = sympy.symbols("x z")

    def product(*factors: Any) -> Any:
        return sympy.Mul(*(factor for factor in factors if factor != 1), evaluate=False)

    def polynomial(coefficients: Bivariate) -> Any:
        """Collect the terms in rising powers of z. A bracket's first term is made positive."""
        groups = []
        for power, row in enumerate(coefficients):
            present = [(w, c) for w, c in enumerate(row) if c]
            if power and len(present) > 1:
                sign = -1 if present[0][1] < 0 else 1
                inner = sympy.Add(*(sympy.Integer(sign * c) * x**w for w, c in present), evaluate=False)
                groups.append(product(sympy.Integer(sign), inner, z**power))
            else:
                groups += [sympy.Integer(c) * x**w * z**power for w, c in present]
        return sympy.Add(*groups, evaluate=False)

    factors = [(polynomial(factor), exponent) for factor, exponent in expression.factors]
    return product(
        *(base if power == 1 or base == 1 else sympy.Pow(base, power, evaluate=False) for base, power in factors)
    )


@cache
def _printer(latex: bool) -> Any:
    """Return the class of a sympy printer that writes integers of any length. sympy's own stop at 4,300 digits."""
    from sympy.printing.latex import LatexPrinter
    from sympy.printing.str import StrPrinter

    exact = {"_print_Integer": lambda _printer, number: decimal(int(number))}
    return type("ExactPrinter", (LatexPrinter if latex else StrPrinter,), exact)


def _printed(expression: Expression, latex: bool) -> str:
    return str(_printer(latex)({"order": "none"}).doprint(as_sympy(expression)))


def sympy_text(formula: Formula) -> str:
    """Return the right side of a formula as text that sympy can read."""
    text = _printed(formula.expression, latex=False)
    return text + (f" + O(x**{formula.modulo})" if formula.modulo else "")


def _latex_remainder(formula: Formula) -> str:
    """Return the term O(x^m) with its plus sign, or nothing if no terms were left out."""
    return f" + O(x^{{{formula.modulo}}})" if formula.modulo else ""


def latex_equation(formula: Formula) -> str:
    """Return the whole equation as LaTeX, without dollar signs."""
    text = _printed(formula.expression, latex=True)
    return f"{math_latex(formula.name)} = {text}{_latex_remainder(formula)}"


def _width(latex: str) -> float:
    """Return a rough width of a polynomial in LaTeX, as a multiple of the font size."""
    scripts = "".join(re.findall(r"\^\{(\d+)\}", latex))
    rest = re.sub(r"\^\{\d+\}|\\[a-z]+|[{} ]", "", latex)
    signs = len(re.findall("[-+=]", rest))
    return _EXPONENT_DIGIT_WIDTH * len(scripts) + _CHARACTER_WIDTH * len(rest) + _SIGN_SPACE * signs


def _breakable(latex: str) -> str:
    """Return LaTeX that can break across lines: with plain brackets, and with breaks allowed in long numbers."""
    running = latex.replace(r"\left(", "(").replace(r"\right)", ")").replace(" + ", "\n+ ").replace(" - ", "\n- ")
    return re.sub(r"\d{30,}", lambda digits: "\\allowbreak\n".join(re.findall(r"\d{1,10}", digits[0])), running)


def _formula_as_latex(formula: Formula, width: float) -> str:
    """Return a formula under its description. It is displayed if it fits, or else set inline so that it can break.

    Inline, a quotient is written as [numerator] / [denominator].
    """
    factors = formula.expression.factors
    numerator = Expression(tuple((factor, power) for factor, power in factors if power > 0))
    denominator = Expression(tuple((factor, -power) for factor, power in factors if power < 0))
    above = _printed(numerator, latex=True)
    below = _printed(denominator, latex=True)
    name = math_latex(formula.name)
    about = f"{{\\raggedright\\noindent {as_latex(formula.about)}:\\par}}"
    equation = latex_equation(formula)
    if _TEXT_SIZE * (_width(name) + max(_width(above), _width(below)) + _DISPLAY_SLACK) <= width:
        return f"{about}\n\\[ {equation} \\]\n"
    if denominator.factors:
        equation = rf"{name} = \big[{above}\big] \big/ \allowbreak \big[{below}\big]{_latex_remainder(formula)}"
    return f"{about}\n\\begin{{flushleft}}{_FREE_BREAKS}\n${_breakable(equation)}$\n\\end{{flushleft}}\n"


def formulas_as_latex(formulas: Sequence[Formula], width: float, work: Work) -> str:
    """Return the formulas as LaTeX paragraphs. One that is estimated to pass `width` points can break across lines."""
    paragraphs = []
    for formula in formulas:
        work.check()
        paragraphs.append(_formula_as_latex(formula, width))
    return "\n".join(paragraphs)


def formulas_as_table(formulas: Sequence[Formula], work: Work) -> Table:
    """Return a table with a row for each formula: its description, its name, and its text for sympy."""
    rows = []
    for formula in formulas:
        work.check()
        rows.append((as_text(formula.about), as_text(formula.name), sympy_text(formula)))
    return Table(tuple(Column(plain(title)) for title in ("about", "name", "sympy")), rows)
