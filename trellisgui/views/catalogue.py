"""Collects the views that the folders beside this file declare, in the order of the window's tabs.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares it. An option is a
choice that a view offers, such as the order of the states. A Document, which the user saves and opens, holds the chosen
values. The window and the command line both look up a view by its name in KINDS.
"""

from typing import Any

from trellisgui.document.document import Document
from trellisgui.errors import excerpt
from trellisgui.views.circuits.declarations import VIEWS as CIRCUITS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.example_termination import EXAMPLE_TERMINATION, WORD_TERMINATION
from trellisgui.views.common.options import ListOption, Option
from trellisgui.views.comparison.declarations import VIEWS as COMPARISON
from trellisgui.views.decoding.declarations import VIEWS as DECODING
from trellisgui.views.distances.declarations import VIEWS as DISTANCES
from trellisgui.views.duality.declarations import VIEWS as DUALITY
from trellisgui.views.error_rates.declarations import VIEWS as ERROR_RATES
from trellisgui.views.matrices.declarations import VIEWS as MATRICES
from trellisgui.views.minimal.declarations import VIEWS as MINIMAL
from trellisgui.views.panels import panels_kind
from trellisgui.views.paths.declarations import VIEWS as PATHS
from trellisgui.views.search.declarations import VIEWS as SEARCH
from trellisgui.views.state_diagrams.declarations import VIEWS as STATE_DIAGRAMS
from trellisgui.views.trellises.declarations import VIEWS as TRELLISES
from trellisgui.views.weights.declarations import VIEWS as WEIGHTS

_ALL = (
    *TRELLISES,
    *PATHS,
    *MINIMAL,
    *STATE_DIAGRAMS,
    *CIRCUITS,
    *MATRICES,
    *DECODING,
    *WEIGHTS,
    *DISTANCES,
    *DUALITY,
    *ERROR_RATES,
    *COMPARISON,
    *SEARCH,
)

PANELS = panels_kind(_ALL)  # the view that sets several of the others together as one figure
KINDS = {kind.name: kind for kind in (*_ALL, PANELS)}


def kinds_in(pane: str) -> list[Kind]:
    """Return the views that one pane of the window offers: "diagram" is the upper, and "result" the lower."""
    return [kind for kind in KINDS.values() if kind.pane == pane]


def offered_in(pane: str, document: Document) -> list[Kind]:
    """Return the views of a pane that apply to the document. The open one is among them, even if it does not apply."""
    open_view = getattr(document.view, pane)
    return [kind for kind in kinds_in(pane) if kind.is_offered(document) or kind.name == open_view]


def all_options() -> dict[str, Option[Any]]:
    """Return the options of all views, by their keys."""
    return {option.key: option for kind in KINDS.values() for option in kind.options}


def ignored_options(document: Document) -> list[str]:
    """Return a sentence for each option in a document that no view has, or whose value is not allowed."""
    known = all_options() | {option.key: option for option in (EXAMPLE_TERMINATION, WORD_TERMINATION)}
    sentences = []
    for key, value in document.view.options:
        if key not in known:
            sentences.append(f"No view has the option {excerpt(key)}, so it is ignored.")
        elif not known[key].allows(value):
            sentences.append(f"The option {key} cannot be {excerpt(str(value))}, so it is {known[key].default}.")
        elif isinstance(option := known[key], ListOption) and value != "" and not option.fits_any_code(document):
            sentences.append(f"The option {key} is {excerpt(str(value))}, which does not fit the code and is ignored.")
    return sentences
