"""Gives the presentation mode its words and its order.

A view is one way to look at a code, and a Kind declares it. A lecture goes through the steps of a view, such as those
of the Viterbi algorithm, and then on to the next view, as a talk goes on to its next slide.
"""

import tomllib
from functools import cache

from trellisgui.bundled import bundled
from trellisgui.document.document import Document
from trellisgui.document.listed import generated_title
from trellisgui.graphics.text.rich import Rich, plain, rich
from trellisgui.views.catalogue import offered_in
from trellisgui.views.common.declaration import Kind


@cache
def _explanations() -> dict[str, str]:
    return tomllib.loads((bundled("resources") / "explanations.toml").read_text("utf-8"))


def explanation_of(kind: Kind) -> Rich:
    """Return the sentences that say what a view shows, from `resources/explanations.toml` or else from its tooltip."""
    if kind.name in _explanations():
        return rich(_explanations()[kind.name])
    return plain(f"{kind.tip}.")


def heading_of(document: Document) -> str:
    """Return the current code's title. A name is followed by the generators, which the audience cannot look up."""
    listed = document.listed
    return f"{listed.title}: {generated_title(listed.code)}" if listed.name else listed.title


def neighbour(kind: Kind, document: Document, by: int) -> Kind | None:
    """Return the view after this one (`by` is 1) or before it (-1), or None at the end of the lecture.

    The lecture follows the tabs of the diagrams and then those of the results. It passes over views with no figure.
    """
    offered = [*offered_in("diagram", document), *offered_in("result", document)]
    order = [other for other in offered if other.figure or other is kind]
    if kind not in order or not 0 <= order.index(kind) + by < len(order):
        return None
    return order[order.index(kind) + by]
