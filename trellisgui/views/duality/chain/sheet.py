"""Builds the view `duality`, which shows why the MacWilliams identity holds for the user's terminated code.

The argument is a chain of five links (see `analysis/duality.py`), and each has a module in this folder. The option LINK
opens one of them, or with 0 shows them all. A presentation goes through these values in turn, as the view's steps.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, for a
page, which is the room on paper or on the screen. It is returned as a Sheet: a figure with its notes. A link's working
is a sum that it writes out for one example. On the screen, the example is whatever the user points at.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Shape, Tag, zoomed
from trellisgui.graphics.sheet import Note, Sheet, omission
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.gestures import LINK
from trellisgui.views.common.steps import Steps
from trellisgui.views.duality.chain import on_paper, on_screen
from trellisgui.views.duality.chain.argument import Argument
from trellisgui.views.duality.chain.branches import BranchLink
from trellisgui.views.duality.chain.enumerators import EnumeratorLink
from trellisgui.views.duality.chain.link import Form, Link
from trellisgui.views.duality.chain.power import PowerLink
from trellisgui.views.duality.chain.section import SectionLink
from trellisgui.views.duality.chain.termination import TerminationLink
from trellisgui.views.trellises.section_texture import ENLARGED

_LAST_LINK = EnumeratorLink.number
_WORKING_GROUP = f"{ENLARGED}working"  # the window replaces the shapes of such a group while the user points

LINK_STEPS = Steps(LINK.of, lambda document, step: LINK.set(document, _LAST_LINK if step is None else step))


def duality_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Draw the whole chain, or the link that the document has open."""
    argument = Argument(document, work)
    last = EnumeratorLink(argument)
    links = [BranchLink(argument), SectionLink(argument), PowerLink(argument), TerminationLink(argument), last]
    opened = LINK.of(document)
    shown = [links[opened - 1]] if opened else links
    drawing, form_notes, _ = _laid_out(links, opened, page)
    working = partial(_working, shown, _WORKING_GROUP if page.is_screen else "")
    drawing = replace(drawing, shapes=(*drawing.shapes, *working(drawing, ())))
    notes = [Note(rich(shown[0].narration)), shown[0].verdict()] if opened else _chain_notes(links)
    if len(argument.drawn_states) < argument.size and any(link.has_maps for link in shown):
        notes.append(omission(f"The maps show the first {len(argument.drawn_states)} of {argument.size} states."))
    if page.is_screen:  # as remarks, these would push the verdict out of the pane's one line of notes
        form_notes = tuple(Note(note.text) for note in form_notes)
    title = (
        f"Step {opened} of 5 towards the MacWilliams identity" if opened else "Derivation of the MacWilliams identity"
    )
    return Sheet(
        drawing,
        notes=tuple(dict.fromkeys((*notes, *form_notes))),
        run=_LAST_LINK,
        pending=last.pending,
        title=plain(title),
        working=working if page.is_screen else None,
    )


def _laid_out(links: Sequence[Link], opened: int, page: Page) -> Form:
    """Draw the link with the number `opened`, or all links if that is 0, in the layout that suits the page."""
    if not (page.is_screen or page.is_slide):
        return on_paper.single_link(links[opened - 1], page) if opened else on_paper.whole_chain(links, page)
    form = on_screen.open_link(links, links[opened - 1], page) if opened else on_screen.overview(links, page)
    if page.is_screen:
        return form
    # The window zooms each drawing to fill the pane. Doing the same here keeps the strip still from slide to slide.
    width, height = page.size
    return form._replace(drawing=zoomed(form.drawing, min(width / form.drawing.width, height / form.drawing.height)))


def _working(links: Sequence[Link], group: str, drawing: Drawing, pointed_at: Sequence[Tag]) -> list[Shape]:
    """Draw the workings of these links for what was pointed at, as shapes of one group."""
    return [replace(shape, group=group) for link in links for shape in link.working(drawing, pointed_at)]


def _chain_notes(links: Sequence[Link]) -> list[Note]:
    """Name the two block codes that the chain ties together, and sum up the checks of all links."""
    termination = links[0].argument.block.termination
    narration = f"Why the code's weights ({termination.name}) fix the dual's ({termination.orthogonal_name})."
    verdicts = [link.verdict() for link in links]
    if all(verdict.tone == "good" for verdict in verdicts):
        verdicts = [Note(plain("Every link checks out."), "good")]
    else:
        verdicts = [verdicts[-1], *(verdict for verdict in verdicts[:-1] if verdict.tone != "good")]
    return [Note(plain(narration)), *verdicts]
