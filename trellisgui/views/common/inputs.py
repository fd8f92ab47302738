"""Names the parts of a document that a view may read, and hides the other parts from it.

A document holds everything that the window shows: a list of codes, of which the current one is being edited, and all
settings. A view is one way to look at a code, such as its trellis, and depends on only a little of that. Those parts
are its inputs, which have nothing to do with an encoder's inputs. The function that builds the view is given a
restricted document, in which the undeclared parts are at their defaults. So it cannot depend on a part that it has not
declared, and the window need not build it again while its restricted document stays the same.

The selection is what the user has clicked, such as a state or the codewords of one weight. `document/view.py` lists its
kinds. It may also keep earlier paths, which are drawn beside it.
"""

from dataclasses import replace
from enum import Flag, auto

from trellisgui.codes.block import BlockCode
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.document.view import Selection


class Input(Flag):
    """An Input is a part of a document that a view may read. Every view reads the current code and its own options."""

    NONE = 0
    SECTIONS = auto()  # N, the number of trellis sections in the terminated code
    TERMINATION = auto()
    MAX_WEIGHT = auto()  # the weight at which counting stops
    AS_ENTERED = auto()  # whether to count on the entered encoder's trellis, even if it is not minimal
    OTHER_CODES = auto()  # the rest of the list of codes
    SELECTION = auto()  # the state, path or words that the user has clicked
    SELECTED_WEIGHT = auto()  # the selection, but only if it is all the words or events of one weight
    SELECTED_WORD = auto()  # which of the words of that weight is shown
    TRANSMISSION = auto()  # the message, the received word and the noise
    CAPTURE = auto()  # a received stream, with its format and levels
    POINTS = auto()  # simulated and measured error rates
    SEARCH = auto()  # a search for good codes, with its results
    CRC = auto()  # a view that reads the termination but not the outer CRC shows the code without it, and says so
    # These are common combinations. A block is the terminated code.
    BLOCK = SECTIONS | TERMINATION | AS_ENTERED
    BLOCK_WITH_CRC = BLOCK | CRC
    ENUMERATORS = BLOCK | MAX_WEIGHT | OTHER_CODES


# The inputs that are simply fields of a Document. A new input of that kind needs only a line here.
_FIELDS = {
    Input.MAX_WEIGHT: ("max_weight",),
    Input.TRANSMISSION: ("transmission",),
    Input.CAPTURE: ("capture",),
    Input.POINTS: ("simulated", "measured"),
    Input.SEARCH: ("search",),
}

# These selections are paths of the block code, so they change with N and the termination. They are a codeword of some
# weight, the path of a typed input, a row of the generator matrix, and an entry of the weight adjacency matrix.
_SELECTIONS_IN_BLOCK = {"weight", "input", "row", "entry"}


def inputs_of_selection(selection: Selection, declared: Input) -> Input:
    """Return what a view must read beyond its declared inputs, in order to draw this selection.

    For example, a single trellis section does not depend on N, but a codeword that is traced through it does.
    """
    kinds = {pick.kind for pick in (selection, *selection.kept)}
    if Input.SELECTION not in declared or kinds == {"none"}:
        return Input.NONE
    if kinds.isdisjoint(_SELECTIONS_IN_BLOCK):
        return Input.AS_ENTERED
    if Input.TERMINATION in declared:  # a view of the block code has itself declared Input.CRC, or chosen not to
        return Input.BLOCK
    return Input.BLOCK_WITH_CRC


def restricted(document: Document, inputs: Input) -> Document:
    """Return a document that keeps these inputs and the current code, and has the other settings at their defaults.

    Each row also keeps its title, its style and whether it is shown. The caller puts back the view's own options.
    """
    if Input.OTHER_CODES not in inputs:
        document = document.alone()
    if Input.SELECTION in inputs:
        document = _on_trellis_of_selection(document)
    fields = {name: getattr(document, name) for part, names in _FIELDS.items() if part in inputs for name in names}
    codes = tuple(_restricted_row(listed, inputs) for listed in document.codes)
    selection = _restricted_selection(document.selection, inputs)
    return Document(codes, document.current, selection=selection, **fields)


def _on_trellis_of_selection(document: Document) -> Document:
    """If an error event or a loop is selected, switch the current code to the trellis on which that lies.

    Error events lie on a minimal trellis. A "loop", which is a catastrophic encoder's cycle of weight zero, lies on the
    trellis of the encoder as entered. Neither depends on a CRC.
    """
    kind = document.selection.kind
    if kind not in ("event", "loop"):
        return document
    block = replace(document.block, as_entered=kind == "loop", crc=None)
    return document.with_row(document.current, block=block)


def _restricted_selection(selection: Selection, inputs: Input) -> Selection:
    """Return the whole selection, or only its weight and perhaps its word, or nothing, as the inputs allow."""
    if Input.SELECTION in inputs:
        return selection
    if Input.SELECTED_WORD in inputs and selection.kind == "weight":
        return Selection(selection.kind, selection.dual, selection.weight, selection.index)
    if Input.SELECTED_WEIGHT in inputs and selection.kind in ("weight", "event"):
        return Selection(selection.kind, selection.dual, selection.weight)
    return Selection()


def _restricted_row(listed: ListedCode, inputs: Input) -> ListedCode:
    """Return a row of the list of codes without its typed text, and with only the declared parts of its block."""
    given = listed.block
    block = BlockCode(given.code)
    if Input.SECTIONS in inputs:
        block = replace(block, sections=given.sections)
    if Input.TERMINATION in inputs:
        block = replace(block, termination=given.termination)
    if Input.AS_ENTERED in inputs:
        block = replace(block, as_entered=given.is_entered)
    # A view that reads only the termination keeps the CRC for now, so that a note can name it when it is taken off.
    if inputs & (Input.TERMINATION | Input.CRC):
        block = replace(block, crc=given.crc)
    return ListedCode(block, "", listed.title, style=listed.style, is_shown=listed.is_shown)
