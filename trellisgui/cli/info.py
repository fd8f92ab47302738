"""This module computes the report of the command `info`: how a code was read, and its parameters.

The Document holds the code that the command line named, with its N, termination and CRC. A Reading records how the
code's text was read, and a Summary holds the encoder's parameters. Its `memory` is the length of the longest register,
`states` counts those of the minimal trellis, `fault` says what is wrong with the encoder, and `known_as` names the
library codes that it equals or resembles.
"""

from argparse import Namespace

from trellisgui.algebra.integers import decimal
from trellisgui.cli.reports import Report, code_or_dual
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction
from trellisgui.codes.writing import write_matrix, write_modulus, write_pattern
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.codes.numerals import NASA_IN_OCTAL, Octal
from trellisgui.notation.reading import Reading
from trellisgui.notation.writers import write_octal
from trellisgui.views.common.block_summary import block_headline, minimum_distance_if_quick, most_states
from trellisgui.views.common.summary import Summary, free_distance_if_quick, summary_of

_INFO_PATIENCE = 20  # `info` leaves out the free distance if a step towards it is estimated to take more seconds
_MOST_SKIPPED_LINES = 5  # `info` quotes up to this many of the lines that the reader skipped


def info_report(document: Document, arguments: Namespace, work: Work) -> Report:
    """Describe the code as a list of facts, or for JSON under fixed keys."""
    code = code_or_dual(document, arguments)
    if not code.k:
        raise CodeError("The dual of a code with k = n is the zero code, which has no encoder to describe.")
    work.patience = _INFO_PATIENCE
    summary = summary_of(code)
    reading = arguments.reading
    facts = _facts_of_reading(reading)
    if document.block.is_one_word:
        distance = minimum_distance_if_quick(code, work)
        facts |= _facts_of_block_code(code, summary, distance, work)
    else:
        distance = free_distance_if_quick(code, work)
        facts |= _facts_of_code(code, document, summary, distance)
    rows = [(name, value) for name, value in facts.items() if value is not None]
    notes = []
    if reading and arguments.format == "json":  # the other formats have rows for how it was read
        notes.append(f"Read as {facts['read as']}.")
        if facts["skipped"]:
            notes.append(f"Skipped: {facts['skipped']}.")
        notes += reading.warnings
    table = Table((Column(plain("property")), Column(plain("value"))), rows)
    text = "\n".join(f"{name:18} {value}" for name, value in rows)
    return Report(text, table, _json_data(code, summary, distance), tuple(notes), has_table_in_text=False)


def _facts_of_reading(reading: Reading | None) -> dict[str, Cell]:
    """Say in which notation the text was read, and which of its lines were skipped. A document has no reading."""
    if reading is None:
        return {"read as": "a document"}
    notation = f"{reading.notation} ({reading.octal})" if reading.octal else reading.notation
    if reading.may_be_checks:
        notation += " (write H = before a parity-check matrix)"
    skipped = "; ".join(excerpt(line, 60) for line in reading.skipped[:_MOST_SKIPPED_LINES])
    return {"read as": notation, "skipped": skipped or None}


def _octals(code: Code) -> dict[Octal, str]:
    """Write a binary code in each octal convention. They differ in which bit is the coefficient of D⁰."""
    return {octal: write_octal(code, octal) for octal in NASA_IN_OCTAL if code.field.order == 2}


def _facts_of_block_code(code: Code, summary: Summary, distance: int | None, work: Work) -> dict[str, Cell]:
    """Return a block code's properties by the names that are printed. One that does not apply is None."""
    return {
        "code": block_headline(code, distance),
        "generator": write_matrix(code),
        "field": str(code.field),
        "modulus": write_modulus(code),
        "puncturing": write_pattern(code.puncture) if code.puncture else None,
        "inverted outputs": ", ".join(str(output + 1) for output in code.inverted) or None,
        "rate": summary.rate,
        "minimum distance": distance or "not found within the time and memory allowed",
        "states": f"up to {most_states(code, work)}, in this order of the symbols",
        "dual": summary.dual,
    }


def _facts_of_code(code: Code, document: Document, summary: Summary, distance: int | None) -> dict[str, Cell]:
    """Return the code's properties by the names that are printed. One that does not apply is None."""
    crc = document.block.crc
    return {
        "known as": " ".join(summary.known_as) or None,
        "generator": write_matrix(code),
        "field": str(code.field),
        "modulus": write_modulus(code),
        "puncturing": write_pattern(code.puncture) if code.puncture else None,
        "outer CRC": f"{crc}; {document.termination.name}, N = {document.sections}" if crc else None,
        "inverted outputs": ", ".join(str(output + 1) for output in code.inverted) or None,
        **{
            f"octal, {octal}": f"{text}   (here NASA's code is {NASA_IN_OCTAL[octal]})"
            for octal, text in _octals(code).items()
        },
        "rate": summary.rate,
        "memory": summary.memory,
        "constraint length": summary.memory + 1,
        "row degrees": ", ".join(map(str, summary.row_degrees)),
        "states": decimal(summary.states),
        "free distance": distance or "not found within the time and memory allowed",
        "dual": summary.dual,
        "encoder": summary.fault or "minimal",
        "minimal encoder": write_matrix(reduction(code).minimal) if summary.fault else None,
    }


def _json_data(code: Code, summary: Summary, distance: int | None) -> dict[str, object]:
    """Return the code's properties under their public JSON keys."""
    reduced = reduction(code)
    return {
        "generator": write_matrix(code),
        "field": code.field.order,
        "modulus": write_modulus(code),
        "puncture": write_pattern(code.puncture) if code.puncture else None,
        "inverted": [output + 1 for output in code.inverted],
        "known_as": summary.known_as,
        "octal": _octals(code),
        "k": code.k,
        "n": code.n,
        "memory": summary.memory,
        "row_degrees": summary.row_degrees,
        "states": decimal(summary.states),
        "free_distance": distance,
        "dual": summary.dual if code.k < code.n else None,
        "minimal": reduced.is_minimal,
        "catastrophic": reduced.is_catastrophic,
        "minimal_encoder": write_matrix(reduced.minimal),
    }
