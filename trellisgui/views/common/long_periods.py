"""Says what each view does with a code whose puncturing period is long.

A period is long if it has more than 64 steps or sends more than 64 symbols (see `codes/long_period.py`). Up to
MAX_SECTION sent symbols it can still be one trellis section, on which words are counted stage by stage. Beyond that it
is called very long here, and only what runs step by step is left: encoding, decoding and simulation.

Views are named here as on the command line. The Document holds the user's codes and options, and its `code` is the
current one. `Kind`, in `declaration.py`, applies these rules to every view.
"""

from dataclasses import replace

from trellisgui.codes.code import Code, require_short_period
from trellisgui.codes.mother import mother
from trellisgui.codes.trellis import MAX_SECTION
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.options import SIDE

# These list the branches of a whole section, or need the period as one matrix of polynomials.
_NEED_SHORT_PERIOD = frozenset(
    {
        "ring",
        "states",
        "transfer",
        "generator",
        "words",
        "events",
        "closed-forms",
        "growth",
        "duality",
        "macwilliams-hwam",
    }
)
# These need the dual's encoder for their dual side, which a long period does not have.
_CODE_SIDE_ONLY = frozenset({"trellis", "hwam", "spectrum"})
# These work however long the period is, and so do all the views of the tab Decode.
_TAKE_ANY_PERIOD = frozenset({"encoder", "bounds", "search", "panels"})


def is_very_long(code: Code) -> bool:
    """Tell whether the puncturing period sends too many symbols to be one trellis section."""
    return code.has_long_period and code.n > MAX_SECTION


def suits_period(view: str, tab: str, code: Code) -> bool:
    """Tell whether the view of this name, in this tab, can show a code with this puncturing period."""
    if is_very_long(code):
        return view in _TAKE_ANY_PERIOD or tab == "Decode"
    return not (code.has_long_period and view in _NEED_SHORT_PERIOD)


def fitted_to_period(view: str, document: Document) -> tuple[Document, tuple[Note, ...]]:
    """Return the document as the view can show it, and a note on what was left out, or raise a CodeError."""
    code = document.code
    if view in _NEED_SHORT_PERIOD:
        require_short_period(code, "This view")
    if view == "encoder" and is_very_long(code):
        unpunctured = replace(document.listed, block=replace(document.block, code=mother(code)))
        codes = tuple(unpunctured if i == document.current else row for i, row in enumerate(document.codes))
        note = f"This is the encoder before puncturing, which then sends {code.n:,} symbols in {code.period:,} steps."
        return replace(document, codes=codes).with_selection(Selection()), (Note(plain(note), "remark"),)
    has_long_period = code.has_long_period or any(row.is_shown and row.code.has_long_period for row in document.codes)
    if view in _CODE_SIDE_ONLY and has_long_period and SIDE.of(document) == "both":
        note = "The dual is left out, because the puncturing period is too long for its encoder to be found."
        return SIDE.set(document, "code"), (Note(plain(note)),)
    return document, ()
