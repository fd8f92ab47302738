"""Writes the sentences of a caption that say what a diagram's labels, states and field symbols mean.

They are for paper only, since the screen explains a state or a branch when the user points at it. The page is the room
for the figure, on paper or in a pane of the window. A side is the trellis of the code or of its dual, with the user's
names for states and choice of labels. A remark is a routine note for the caption.
"""

from collections.abc import Sequence

from trellisgui.algebra.field import Field
from trellisgui.codes.minimal import reduction
from trellisgui.codes.writing import write_field_modulus
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Node
from trellisgui.graphics.sheet import Note, remark
from trellisgui.views.common.shown_trellis import ShownTrellis

_LABEL_MEANINGS = {
    "output": "labels are outputs",
    "input/output": "labels are input/output",
    "weight": "labels are output weights",
    "monomial": "a label $x^w$ is an output of weight $w$",
}


def field_remarks(field: Field, page: Page) -> list[Note]:
    """Say which elements the numbers stand for, in a field that is not just the integers modulo a prime."""
    if page.is_screen or field.degree == 1:
        return []
    if field.order == 4:
        return [remark("In GF(4), 2 and 3 denote $α$ and $α^2$.")]
    modulus = write_field_modulus(field).replace("a", "α").replace("+", " + ")
    p = field.characteristic
    return [remark(f"A symbol's base-{p} digits are its coefficients in $α$, so ${p} = α$, where ${modulus} = 0$.")]


def is_first_symbol_fastest(side: ShownTrellis) -> bool:
    """Tell whether states are named by their digits in the order 00, 10, 01, 11, which a reader might not guess."""
    return side.state_order != "matlab" and side.state_names != "numbers" and side.trellis.memory > 1


def order_remarks(side: ShownTrellis) -> list[Note]:
    """Say in which order the states stand, for a figure that names only some of them."""
    if not is_first_symbol_fastest(side):
        return []
    return [remark("The states are in order, with the first symbol changing fastest.")]


def dual_state_remarks(sides: Sequence[ShownTrellis], page: Page) -> list[Note]:
    """Say what the dual's states are, if it is drawn, since they are not the contents of a shift register."""
    if page.is_screen or not any(side.dual and side.trellis.memory for side in sides):
        return []
    return [remark("The dual's state variables are the duals of the code's.")]


def _label_clause(side: ShownTrellis, figure: Drawing) -> str:
    """Say what the labels of the branches are, or nothing if the figure has none."""
    texts = (shape for shape in figure.shapes if isinstance(shape, Label | Node) and shape.text)
    if any(shape.tag and shape.tag.kind == "branch" for shape in texts):
        return _LABEL_MEANINGS.get(side.labels, "")
    return ""


def _state_clause(sides: Sequence[ShownTrellis]) -> str:
    """Say how the code's states are named, or nothing unless their names are the contents of the entered registers."""
    side = sides[0]
    has_entered_states = not side.dual and (side.block.as_entered or reduction(side.block.code).is_minimal)
    lengths = [str(length) for length in side.trellis.registers if length]
    if not has_entered_states or not lengths or side.state_names != "digits" or side.author_names:
        return ""
    state = "a state of $C$" if len(sides) > 1 else "a state"
    if side.trellis.memory == 1:
        return f"{state} is the symbol in the register"
    if len(lengths) == side.trellis.memory:
        return f"{state} lists the symbol in each register"
    if len(lengths) == 1:
        return f"{state} is the register's contents, newest symbol first"
    return f"{state} lists the registers in turn ({' + '.join(lengths)} symbols), each newest symbol first"


def notation_remarks(sides: Sequence[ShownTrellis], figure: Drawing, page: Page) -> list[Note]:
    """Say what the labels, the states and the symbols are in a figure of these sides, of which the code comes first."""
    if page.is_screen:
        return []
    clauses = [_label_clause(sides[0], figure), _state_clause(sides)]
    sentence = ", and ".join(clause for clause in clauses if clause)
    notes = [remark(f"{sentence[0].upper()}{sentence[1:]}.")] if sentence else []
    notes += dual_state_remarks(sides, page)
    if sides[0].is_in_steps and any(shape.part.startswith(("steps/", "heading/steps/")) for shape in figure.shapes):
        notes.append(remark("The steps are those of one puncturing period."))
    return notes + field_remarks(sides[0].trellis.field, page)
