"""Builds the view "Encoder circuit", and the small circuit that stands beside other diagrams while the encoder runs.

The circuit is that of the encoder as it was entered, with any outer CRC, or of the dual's minimal encoder. It is in
controller form, with a register for each input, or in observer form, with one for each output (see codes/circuits.py).

The builder is given the *document*, which holds the code, the options and the user's selection, and returns a *sheet*,
the figure with its notes. When the user runs the encoder along a selected path, the circuit shows its symbols. That
path lies on a *side*, the trellis of the code or of its dual. The code's trellis is normally a minimal one, which may
have fewer states than the entered encoder; with `as_entered` it is that encoder's own. A *cell* is one delay, and a
*tap* is a wire that carries one coefficient's term to an adder.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.circuits import (
    delay_contents,
    has_fewer_delays_as_observer,
    has_multipliers,
    minimal_trellis_keeps_inputs,
)
from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.minimal import dual_code, reduction
from trellisgui.codes.observer import chains
from trellisgui.codes.writing import write_polynomial
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, framed, stacked
from trellisgui.graphics.sheet import Note, Sheet, hint, remark, warning
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.circuits.controller_form import draw_controller_form
from trellisgui.views.circuits.crc_register import add_crc
from trellisgui.views.circuits.observer_form import draw_observer_form
from trellisgui.views.circuits.outputs import puncturing_legend
from trellisgui.views.circuits.parts import Circuit, RunningValues
from trellisgui.views.circuits.symbol_rows import symbol_rows
from trellisgui.views.circuits.two_registers import draw_two_registers, suits_two_registers
from trellisgui.views.common.caveats import without_crcs
from trellisgui.views.common.generator_text import generator_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.inputs import Input, inputs_of_selection
from trellisgui.views.common.options import ONE_SIDE, Option, form, switch
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import ShownTrellis, side_of

ENCODER_FORM = form("encoder_form", {"controller": "Controller form", "observer": "Observer form"})
CELLS = Option(
    "cells",
    "Cells",
    "What stands in each cell of the encoder: D, its digit of the state, or the past input that it holds",
    {"delay": "D", "state": "s₁, s₂, …", "input": "u(t−1), u(t−2), …"},
    "delay",
)
COMMUTATOR = switch("commutator", "Commutator", "The switch that sends the encoder's outputs in turn, as one stream")

MAX_TAPS = 1500  # places for taps, whether or not they are used

_MAX_TAPS_ASIDE = 60  # of a circuit that stands beside another diagram


def _sent_by_output(code: Code, symbols: Sequence[int]) -> list[list[int]]:
    """Sort the symbols of one branch by the output that sends them, and invert those of an inverted output."""
    outputs: list[list[int]] = [[] for _ in range(code.outputs)]
    for symbol, (_, output) in zip(symbols, code.sent, strict=False):
        outputs[output].append(1 - symbol if output in code.inverted else symbol)
    return outputs


def _running_values(code: Code, side: ShownTrellis, chosen: Selected, is_observer: bool) -> RunningValues | None:
    """Return what the circuit holds, takes and sends during the branch that was taken last.

    `chosen` is the selected path, of which `chosen.done` branches have been taken, the last being `chosen.last`.
    Return None if the encoder is not running, if the path lies on a trellis with other inputs than the circuit's, or if
    no contents of the delays correspond to the path's state.
    """
    if chosen.done is None:
        return None
    has_entered_states = not side.dual and (side.block.as_entered or reduction(code).is_minimal)
    if not (side.dual or has_entered_states or minimal_trellis_keeps_inputs(code)):
        return None
    branch = chosen.last or chosen.path[0]
    delays = delay_contents(code, side.trellis, branch.source, has_entered_states, is_observer)
    if delays is None:
        return None
    rows = len(code.generator)
    # A punctured code's branch covers several steps of the encoder, and lists their inputs step by step.
    inputs = [branch.input[row::rows] for row in range(rows)]
    return RunningValues(delays, inputs, _sent_by_output(code, branch.output), is_waiting=chosen.last is None)


def _rows_under(code: Code, side: ShownTrellis, chosen: Selected, width: float) -> Drawing:
    """Draw the rows of the running encoder's inputs and outputs. Like the circuit, they show inverted outputs."""
    inputs = []
    outputs = []
    for branch in chosen.path[: chosen.run]:
        sent = zip(branch.output, code.sent, strict=False)
        inputs.append(side.trellis.spell(branch.input))
        outputs.append(side.trellis.spell(1 - v if output in code.inverted else v for v, (_, output) in sent))
    return symbol_rows(inputs, outputs, len(chosen.taken), width)


def _places_for_taps(code: Code, is_observer: bool) -> int:
    """Count the coefficients that the circuit has room for, as a measure of its size."""
    if is_observer:
        return sum((chain.delays + 1) * (len(chain.numerators) + 1) for chain in chains(code))
    return (sum(code.row_degrees) + len(code.generator)) * code.outputs


def _draw(circuit: Circuit, is_observer: bool, is_editable: bool, width: float) -> None:
    """Fill an empty circuit with one of the forms. Only the controller form can be edited, or stretched to `width`."""
    if is_observer:
        draw_observer_form(circuit)
    elif suits_two_registers(circuit.code):  # a layout of the controller form for two inputs, with the outputs between
        draw_two_registers(circuit, is_editable, width)
    else:
        draw_controller_form(circuit, is_editable, width)


def running_circuit(side: ShownTrellis, chosen: Selected) -> Drawing | None:
    """Draw the running circuit, to stand beside another diagram. Return None if it is too large or has no symbols."""
    code = dual_code(side.block.code) if side.dual else side.block.code
    if chosen.done is None or not code.k or _places_for_taps(code, is_observer=False) > _MAX_TAPS_ASIDE:
        return None
    is_observer = has_fewer_delays_as_observer(code)
    values = _running_values(code, side, chosen, is_observer)
    if values is None:
        return None
    circuit = Circuit(code, side.ink, values)
    _draw(circuit, is_observer, is_editable=False, width=0)
    return framed(circuit.shapes)


def _is_observer(document: Document, code: Code) -> bool:
    """Tell whether to draw the observer form. The default choice, "auto", takes it if it has fewer delays.

    The user may ask for the cells to be labelled with past inputs, which only the controller form's cells hold. Then
    "auto" takes the controller form, and a request for the observer form raises CodeError.
    """
    wanted = ENCODER_FORM.of(document)
    if CELLS.of(document) != "input":
        return wanted == "observer" or (wanted == "auto" and has_fewer_delays_as_observer(code))
    if wanted == "observer":
        raise CodeError(
            "The cells of the observer form hold partial sums, not past inputs. "
            "Name them by the state, or choose the controller form."
        )
    return False


def _side_to_run_on(document: Document, dual: bool, is_observer: bool) -> ShownTrellis:
    """Return the trellis on which to follow the selection.

    A typed input must run on the circuit that is drawn, even if the other views show the minimal trellis. So it takes
    the entered encoder's trellis. The exception is the observer form, if the minimal trellis maps inputs to outputs
    just as the entered encoder does.
    """
    as_entered = False
    if not dual:
        minimal_serves = is_observer and minimal_trellis_keeps_inputs(document.code)
        as_entered = document.as_entered or (document.selection.kind == "input" and not minimal_serves)
    block = replace(document.block, as_entered=as_entered)
    # A CRC checks the inputs of the entered encoder, so it is dropped on any other trellis. It is also dropped if the
    # selection does not depend on it. `inputs_of_selection` gives the settings on which a selection depends: they
    # include the CRC for a codeword or a typed input, for example, but not for a state or an error event.
    if not as_entered or Input.CRC not in inputs_of_selection(document.selection, Input.SELECTION):
        block = replace(block, crc=None)
    # This view is given a document whose list of codes has only the current one, which is therefore row 0.
    return side_of(document.with_row(0, block=block), dual)


def _notes(code: Code, dual: bool, is_observer: bool, lacks_values: bool) -> list[Note]:
    """Say which encoder is drawn in which form, and where it differs from the trellises."""
    encoder = "The dual's minimal encoder" if dual else "The encoder as entered"
    form_name = "observer" if is_observer else "controller"
    notes = [Note(rich(f"{encoder}, in {form_name} form."))]
    if lacks_values:
        notes.append(warning("The path is on the minimal trellis, so this circuit has no values for it."))
    if code.inverted:
        notes.append(Note(plain("The trellises show the outputs before they are inverted.")))
    return notes


def _remarks(circuit: Circuit) -> list[Note]:
    """Return the sentences for the caption that explain the arithmetic, α and the commutator, where needed."""
    code = circuit.code
    remarks = []
    if code.q > 2:
        sums = f"mod {code.q}" if code.field.degree == 1 else f"in {code.field}"
        subject = "Circled coefficients multiply, and sums" if has_multipliers(code) else "Sums"
        remarks.append(remark(f"{subject} are {sums}."))
    if has_multipliers(code) and code.field.degree > 1:
        equation = write_polynomial(code.field.modulus, "α").replace("+", " + ")
        remarks.append(
            remark(f"The element $α$, written {code.field.characteristic} as a digit, has ${equation} = 0$.")
        )
    if circuit.has_commutator:
        skipping = ", and skips the deleted symbols" if code.puncture else ""
        remarks.append(remark(f"The commutator takes the outputs in the order of their numbers{skipping}."))
    return remarks


def _crc_remarks(code: Code, crc: Crc, is_register: bool) -> list[Note]:
    """Return the sentences for the caption that say how the CRC's register works, and how several inputs are fed."""
    remarks = []
    if is_register:
        bits = "check bit" if crc.degree == 1 else f"{crc.degree} check bits"
        remarks.append(remark(f"The CRC's switch is at 1 for the message, and then at 2 for the {bits}."))
        if crc.init:
            remarks.append(remark(f"Its cells start as shown, with the preset 0x{crc.init:X}, lowest bit on the left."))
        if crc.xorout:
            remarks.append(remark(f"The mask {crc.xorout:0{crc.degree}b} is added to the check bits as they leave."))
    elif crc.additions:
        remarks.append(remark(f"The CRC has the {crc.additions}."))
    if crc.is_reflected:
        remarks.append(remark("The CRC is reflected: each byte of the message enters lowest bit first."))
    if len(code.generator) > 1:
        remarks.append(remark(f"The bits $u$ go to the {len(code.generator)} inputs in turn."))
    return remarks


def _title(dual: bool, is_observer: bool) -> str:
    """Return the words with which the caption begins."""
    title = "Observer-form encoder circuit" if is_observer else "Encoder circuit"
    return f"{title} of the dual" if dual else title


def encoder_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "Encoder circuit". On the screen, taps can be clicked, except in the dual or observer form."""
    dual = ONE_SIDE.of(document) == "dual"
    code = dual_code(document.code) if dual else document.code
    if not code.k:
        raise CodeError("The dual is the zero code, which has no encoder.")
    is_observer = _is_observer(document, code)
    places = _places_for_taps(code, is_observer)
    if places > MAX_TAPS:
        raise CodeError(f"This encoder has {places} places for taps; up to {MAX_TAPS} can be drawn.")
    side = _side_to_run_on(document, dual, is_observer)
    chosen = selected(document, side, work, one_section=True)
    values = _running_values(code, side, chosen, is_observer)
    width = page.width or page.room[0]
    is_editable = page.is_screen and not dual and not is_observer
    circuit = Circuit(code, side.ink, values, CELLS.of(document), has_commutator=COMMUTATOR.of(document) == "show")
    _draw(circuit, is_observer, is_editable, width)

    notes = [*chosen.notes, *_notes(code, dual, is_observer, lacks_values=chosen.done is not None and values is None)]
    if dual:  # the dual of a code with a CRC has no circuit, so that of the inner code is drawn
        _, crc_notes = without_crcs(document)
        notes += crc_notes
        if not page.is_screen:  # the caption gives the code's generators, and a reader checks the taps against these
            text = plain(f"The dual has rate {code.k}/{code.n}, with ") + generator_text(code) + plain(".")
            notes.append(Note(text, "remark"))
    elif crc := document.block.crc:
        is_register = add_crc(circuit, crc, width)
        notes += _crc_remarks(code, crc, is_register)
    notes += _remarks(circuit)
    if values and chosen.done and not page.is_screen:
        notes.append(remark(f"The numbers show what the encoder holds, takes and sends in section {chosen.done}."))
    if is_editable and not values:
        notes.append(hint("Click a tap, or the faint ring where one could be, to change it."))

    drawing = framed(circuit.shapes)
    if code.puncture:
        drawing = stacked([drawing, puncturing_legend()], gap=3)
    if values and (page.is_screen or page.is_slide):
        drawing = stacked([drawing, _rows_under(code, side, chosen, width)], gap=8)
    figure = page.arranged([(drawing, side.lone_caption)])
    title = plain(_title(dual, is_observer))
    return Sheet(figure, notes=tuple(notes), steps=chosen.steps, run=chosen.run, title=title)
