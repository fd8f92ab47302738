"""Turns what the user does in a view (hovering, clicking, typing a state or an input) into a changed Document.

A view is one way to look at a code, such as its trellis. The Document holds the user's list of codes and all settings.
Nearly every gesture changes its Selection, the state or path that the diagrams highlight (see `document/view.py`). A
selected path leaves the state `source` at `time`, and `inputs` holds its k input symbols for each section. The user can
keep paths, which are then drawn beside the next one. A Selection's `step` says how far an animation has run along the
path, and is None if there is no animation. The option ONE_SIDE says whether the diagrams show the code or its dual.

The window does not know what a gesture means. It passes on the Tag that the view attached to the clicked shape. A Tag
says which branch, state, matrix entry or tap (a coefficient of a generator) the shape stands for, and
`graphics/shapes/drawing.py` says what its fields hold for each kind. Clicks on plots and tables are in `links.py`.
"""

import re
from dataclasses import replace

import numpy as np

from trellisgui.algebra.integers import from_digits
from trellisgui.codes import edits
from trellisgui.codes.code import validated
from trellisgui.codes.minimal import dual_trellis, trellis_of
from trellisgui.codes.mother import section_through
from trellisgui.codes.termination import TERMINATIONS
from trellisgui.codes.trellis import Trellis, entered_trellis
from trellisgui.codes.word_path import path_of_word
from trellisgui.decoding.transmission import MAX_TEXT
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.notation.words.hexadecimal import is_hexadecimal
from trellisgui.notation.words.symbols import read_symbols
from trellisgui.views.common.options import FIRST_STATE, ONE_SIDE, STATE_NAMES, STATE_ORDER, Option
from trellisgui.views.minimal.arrangement import with_boundary_toggled

MAX_PATH = 2000  # sections that a typed or clicked path may have
VIEWS_WITH_KEPT_PATHS = ("unrolled", "ring", "tree", "minimal-trellis")  # they draw earlier paths beside the selected
WORKED_KINDS = ("factor", "cell")  # such tags only choose the example that a figure works out; no document records it
ARRANGING_KINDS = ("column", "boundary")  # by such tags the user rearranges a minimal trellis

# The view `duality` shows an argument as a chain of five links, and a click on one of them sets this option.
LINK = Option("link", "Link", "Open one link of the argument; 0 shows all five", range(6), 0, zero_means="all")

_MAX_STATES_DRAWN_WHOLE = 64  # a larger trellis may be drawn with only a run of consecutive states
_MAX_DIGIT_FIELD = 10  # up to this field size, a symbol is one digit, and symbols need no separator


def is_highlighted_by(hovered: Tag, other: Tag) -> bool:
    """Tell whether the shape with the tag `other` is highlighted while the pointer is over `hovered`.

    A state highlights the branches that leave and enter it. A branch and its entry in the weight adjacency matrix
    highlight each other, unless the entry is one of a power of that matrix (the tag's `power`). In a diagram with
    times, a branch at time t leaves a state at t and enters one at t + 1.
    """
    if hovered == other:
        return True
    if hovered.kind in ARRANGING_KINDS:  # the code and its dual are rearranged together
        return (hovered.kind, hovered.source) == (other.kind, other.source)
    if other.kind in ARRANGING_KINDS:
        return False
    if hovered.kind == "span":  # a row of a minimal trellis's generator highlights its path
        return hovered.dual == other.dual and hovered.source in other.rows
    if hovered.dual != other.dual or {hovered.kind, other.kind} & {
        "tap",
        "row",
        "weight",
        "link",
        "termination",
        "factor",
        "cell",
    }:
        return False
    if hovered.kind == "state":
        starts_here = other.source == hovered.source and hovered.time in (None, other.time)
        if other.kind == "state":
            return starts_here
        ends_here = other.target == hovered.source and (other.time is None or hovered.time == other.time + 1)
        return other.kind == "branch" and (starts_here or ends_here)
    is_pair = {hovered.kind, other.kind} == {"branch", "entry"} and hovered.power == other.power
    return is_pair and (hovered.source, hovered.target) == (other.source, other.target)


def _drawn_trellis(document: Document, dual: bool) -> Trellis:
    """Return the trellis that the diagrams draw for the current code, or for its dual."""
    if dual:
        return dual_trellis(document.code)
    return trellis_of(document.code, document.as_entered)


def _selected(document: Document, selection: Selection) -> Document:
    """Set the selection, and turn the diagrams to the code or the dual, whichever it lies in.

    The kept paths are dropped if the selection moves from the code to the dual, or back.
    """
    if selection.dual == document.selection.dual:
        selection = replace(selection, kept=document.selection.kept)
    return ONE_SIDE.set(document.with_selection(selection), "dual" if selection.dual else "code")


def with_path_kept(document: Document) -> Document:
    """Keep the selected path, so that the next one is drawn beside it, and open a diagram that can draw both."""
    if not document.selection.is_path:
        return document
    document = document.with_selection(document.selection.with_path_kept())
    if document.view.diagram in VIEWS_WITH_KEPT_PATHS:
        return document
    return document.with_view(diagram="unrolled")


def shown_as_path(document: Document, selection: Selection) -> Document:
    """Select a path, and open a trellis to show it. The ring stays open, and so does a minimal trellis for a word."""
    diagram = "ring" if document.view.diagram == "ring" else "unrolled"
    if document.code.is_block or (document.view.diagram == "minimal-trellis" and selection.kind != "event"):
        diagram = "minimal-trellis"
    return _selected(document, selection).with_view(diagram=diagram)


def clicked(document: Document, tag: Tag) -> Document:
    """Return the document after a click on the shape with this tag.

    A tap of the encoder or a received symbol takes its next value. A branch extends the selected path. A weight or a
    row of the generator matrix is shown as a path. A state or a matrix entry is selected, or released if it already
    was. In the view `duality`, a link is opened or a termination chosen. In `bcjr`, the decoder goes to a step.
    Between two symbols of a minimal trellis, sections are joined or split.
    """
    match tag.kind:
        case "boundary":
            return with_boundary_toggled(document, tag.input, tag.source)
        case "link":
            return LINK.set(document, tag.source)
        case "termination":
            return document.with_block(termination=list(TERMINATIONS.values())[tag.source])
        case "tap":
            code = edits.with_tap_cycled(document.code, row=tag.source, column=tag.target, delay=tag.time or 0)
            return document.with_code(validated(code))
        case "symbol":
            return document.with_symbol_changed(tag.source)
        case "step":
            return replace(document, transmission=replace(document.transmission, step=tag.source))
    return _with_shape_selected(document, tag)


def _with_shape_selected(document: Document, tag: Tag) -> Document:
    """Return the document after a click that changes at most the selection."""
    match tag.kind:
        case "branch":
            return _selected(document, _path_with_branch(document, _as_section(document, tag)))
        case "weight":
            return shown_as_path(document, Selection("weight", tag.dual, weight=tag.source))
        case "row":
            return shown_as_path(document, Selection("row", tag.dual, source=tag.source, time=tag.time or 0))
        case "state" | "entry":
            return _toggled(document, Selection(tag.kind, tag.dual, source=tag.source, target=tag.target))
        case "node":
            return _toggled(document, Selection("state", tag.dual, source=tag.source, time=tag.time or 0))
        case "span" | "bundle":
            return _with_word_selected(document, tag)
    return document


def _with_word_selected(document: Document, tag: Tag) -> Document:
    """Select the codeword that a tag holds, as a path of the encoder. A second click on a row releases it."""
    block = document.block.orthogonal() if tag.dual else document.block
    path = path_of_word(_drawn_trellis(document, tag.dual), block.termination, np.array(tag.input, np.uint8))
    if path is None:  # with a CRC, the dual has words that are no paths of the dual trellis
        return document
    chosen = Selection("path", tag.dual, source=path[0].source, inputs=tuple(branch.input for branch in path))
    return _toggled(document, chosen) if tag.kind == "span" else _selected(document, chosen)


def _toggled(document: Document, chosen: Selection) -> Document:
    """Select a state or a matrix entry, or release it if it is selected already."""
    if document.selection.pick == chosen.pick:
        return _selected(document, Selection(dual=chosen.dual))
    return _selected(document, chosen)


def _as_section(document: Document, tag: Tag) -> Tag:
    """Convert the tag of a branch in a punctured code's mother trellis to that of a branch of a whole section.

    The mother trellis is that of the encoder before puncturing. It has one step for each column of the pattern, but a
    selected path is made of sections, each a whole period of the pattern. So a click on one step picks a section that
    contains that step. Where possible, its earlier steps are those of the selected path, so that the user can build a
    section by clicking its steps in turn. A tag that has no `step` is already that of a section.
    """
    if tag.step is None:
        return tag
    selection = document.selection
    code = document.code
    path = {}  # the selected path's branches, by their sections
    if selection.kind == "path" and not selection.dual:
        path = dict(enumerate(entered_trellis(code).walk(selection.source, selection.inputs), selection.time))
    time = None
    if tag.time is not None:
        time = tag.time // code.period
    elif tag.step > 0 and path:
        time = max(path)  # a later step of a drawing without times changes the path's last section
    selected_branch = None if time is None else path.get(time)
    source, symbols = section_through(code, tag.step, tag.source, tag.input, selected_branch)
    return tag._replace(source=source, input=symbols, time=time)


def with_state_found(document: Document, text: str) -> Document:
    """Select the state that a text names. The drawn part of a large trellis begins there, if FIRST_STATE allows it."""
    dual = document.selection.dual and ONE_SIDE.of(document) == "dual"
    trellis = _drawn_trellis(document, dual)
    state = _state_named(text.strip(), trellis, document)
    document = _selected(document, Selection("state", dual, source=state))
    if document.view.diagram in ("encoder", "hwam", "generator"):  # these draw no trellis
        document = document.with_view(diagram="trellis")
    position = trellis.matlab_number(state) if STATE_ORDER.of(document) == "matlab" else state
    if trellis.states > _MAX_STATES_DRAWN_WHOLE and FIRST_STATE.allows(position):
        return FIRST_STATE.set(document, position)
    return document


def _state_named(name: str, trellis: Trellis, document: Document) -> int:
    """Read a state from its digits or its number. A name like "10" is read as the diagrams now name their states."""
    q = trellis.field.order
    digits = []
    if re.fullmatch(r"[0-9\s,]+", name):
        digits = re.findall("[0-9]{1,9}" if q > _MAX_DIGIT_FIELD else "[0-9]", name)
    is_digits = len(digits) == trellis.memory and all(int(digit) < q for digit in digits)
    is_number = re.fullmatch("[0-9]{1,200}", name) and int(name) < trellis.states
    if is_digits and not (is_number and STATE_NAMES.of(document) == "numbers"):
        return from_digits(map(int, digits), q)
    if not is_number:
        raise CodeError(
            f"No state is called {excerpt(name)}. Type its {trellis.memory} digits, "
            f"or its number from 0 to {trellis.states - 1}."
        )
    if STATE_ORDER.of(document) == "matlab":
        return trellis.matlab_number(int(name))  # this renumbering is its own inverse
    return int(name)


def _path_with_branch(document: Document, tag: Tag) -> Selection:
    """Return the selected path continued by a clicked branch, or a new path if the branch does not join it.

    A branch that leaves the path part of the way along replaces the rest of it.
    """
    old = document.selection
    if old.kind == "path" and old.dual == tag.dual:
        trellis = _drawn_trellis(document, tag.dual)
        states = [old.source, *(branch.target for branch in trellis.walk(old.source, old.inputs))]
        # This many of the path's sections come before the clicked branch.
        before = len(old.inputs) if tag.time is None else tag.time - old.time
        if 0 <= before < min(len(states), MAX_PATH) and states[before] == tag.source:
            return replace(old, inputs=(*old.inputs[:before], tag.input), step=None)
    return Selection("path", tag.dual, source=tag.source, time=tag.time or 0, inputs=(tag.input,))


def with_loop_selected(document: Document) -> Document:
    """Show a catastrophic encoder's cycle of weight zero in the state diagram."""
    return _selected(document, Selection("loop")).with_view(diagram="states")


def with_paths_listed(document: Document) -> Document:
    """Open the list of error events if an event is selected, and otherwise the list of codewords."""
    return document.with_view(result="events" if document.selection.kind == "event" else "words")


def typed_input(document: Document) -> str:
    """Return the symbols of the selected input as text, or nothing if the selection is not a typed input."""
    if document.selection.kind != "input":
        return ""
    separator = " " if document.code.field.order > _MAX_DIGIT_FIELD else ""
    return separator.join(str(symbol) for section in document.selection.inputs for symbol in section)


def with_input_typed(document: Document, text: str) -> Document:
    """Select the encoder's path for a typed input, and run the encoder to the end of it.

    The symbols are in order of time, k to a section, and zeros fill the last section. If the diagrams show the dual,
    the input goes to the dual's encoder. An empty text clears the selection.
    """
    dual = ONE_SIDE.of(document) == "dual"
    k = document.code.n - document.code.k if dual else document.code.k
    with_erasures = read_symbols(text, document.code.field.order)
    symbols = [symbol for symbol in with_erasures if symbol is not None]
    if len(symbols) < len(with_erasures):
        raise CodeError("An input has no erasures. They belong in the received word, under Decode.")
    if not symbols or not k:
        return _selected(document, Selection(dual=document.selection.dual))
    if len(symbols) > MAX_PATH * k:
        raise CodeError(f"This input has {len(symbols)} symbols. A drawn path takes up to {MAX_PATH * k}.")
    symbols += [0] * (-len(symbols) % k)
    inputs = tuple(tuple(symbols[i : i + k]) for i in range(0, len(symbols), k))
    return _selected(document, Selection("input", dual, inputs=inputs, step=len(inputs)))


def with_message_typed(document: Document, text: str) -> Document:
    """Select a typed input. Unless it is empty or the dual's, it also becomes the message in the views of decoding."""
    typed = with_input_typed(document, text)
    if typed.selection.dual or not (message := typed_input(typed)):
        return typed
    if is_hexadecimal(text) and typed.code.k == 1:
        message = text  # so that the decoded message is written in hexadecimal too
    return replace(typed, transmission=replace(typed.transmission, message=message[:MAX_TEXT], step=None))
