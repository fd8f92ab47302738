"""This module shows closed forms, such as generating functions, typeset as HTML with links that copy them in full.

Each is a Formula (`graphics/formula.py`): a name, a description, and a product of powers of polynomials.
The screen shows only the first terms of a long polynomial. The Context gives the widget the colour theme, the queue of
background jobs, and the store, whose signal `said` puts a message in the window's status line.
"""

from collections.abc import Sequence

from PySide6.QtCore import QUrl
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTextBrowser

from trellisgui.graphics.formats.formula_text import latex_equation, sympy_text
from trellisgui.graphics.formula import Formula, fraction_markup
from trellisgui.graphics.text.rich import as_html, math_text
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import scaled_font
from trellisgui.gui.widgets.theme import figure_family

_FONT_PIXELS = 17
_MOST_TERMS = 24  # of one polynomial on the screen; a copy has all of them
_WRITERS = {"LaTeX": latex_equation, "sympy": sympy_text}


class Formulas(QTextBrowser):
    """This widget lists formulas, each under its description. A quotient is shown as a fraction."""

    def __init__(self, context: Context, scale: float = 1.0) -> None:
        super().__init__()
        self.setFont(scaled_font(self, scale))
        self._font_pixels = round(scale * _FONT_PIXELS)
        self._store = context.store
        self._theme = context.theme
        self._request = context.jobs.latest_request()
        self._formulas: Sequence[Formula] = ()
        self.setAccessibleName("Closed forms")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._copy)
        context.theme.changed.connect(self._typeset)

    def show_formulas(self, formulas: Sequence[Formula]) -> None:
        if formulas != self._formulas:
            self._formulas = formulas
            self._typeset()

    def _typeset(self) -> None:
        """Typeset all the formulas anew in the colours of the theme, and keep the scroll position."""
        place = self.verticalScrollBar().value()
        self.setHtml("".join(self._entry(number, formula) for number, formula in enumerate(self._formulas)))
        self.verticalScrollBar().setValue(place)

    def _entry(self, number: int, formula: Formula) -> str:
        """Return the HTML of one formula. Its links have the address "number/form", which `_copy` reads."""
        palette = self._theme.palette
        above, below = (as_html(math_text(part)) for part in fraction_markup(formula.expression, _MOST_TERMS))
        if formula.modulo:  # the terms from this power of x on were not computed
            above += as_html(math_text(f" + O(x^{{{formula.modulo}}})"))
        name = as_html(formula.name + math_text(" = "))
        if below:
            rule = f"border-bottom: 1px solid {palette.colour('text')}"
            rows = f"<td rowspan=2 valign=middle style='white-space: pre'>{name}</td>"
            rows += f"<td align=center style='{rule}'>{above}</td>"
            rows += f"</tr><tr><td align=center>{below}</td>"
        else:
            rows = f"<td style='white-space: pre'>{name}</td><td>{above}</td>"
        links = " · ".join(f"<a href='{number}/{form}'>copy as {form}</a>" for form in _WRITERS)
        style = f"font-family: {figure_family()}; font-size: {self._font_pixels}px; margin-bottom: 10px"
        heading = f"<div style='color: {palette.colour('muted')}'>{as_html(formula.about)} &nbsp; {links}</div>"
        return f"{heading}<table cellspacing=0 cellpadding=1 style='{style}'><tr>{rows}</tr></table>"

    def _copy(self, link: QUrl) -> None:
        """Put the formula that a link names on the clipboard. It can be long, so a background job writes it."""
        number, form = link.path().split("/")
        formula = self._formulas[int(number)]

        def copied(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._store.said.emit(f"Copied the whole formula as {form}.")

        self._request.submit(lambda _: _WRITERS[form](formula), copied, lambda error: self._store.said.emit(str(error)))
