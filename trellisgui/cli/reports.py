"""This module computes the reports of the commands `enumerate`, `hwam`, `spectrum` and `profile`.

Each takes a Document, which holds the code with its N, termination and CRC; the parsed command line; and a Work, which
holds the budget of time and memory. An encoder that is not minimal is replaced by a minimal one, unless `enumerate` or
`hwam` is asked to count on the encoder as the user entered it. `decimal` writes an integer of any size as text, so that
JSON keeps it exact.
"""

import json
from argparse import Namespace
from dataclasses import replace
from typing import NamedTuple

from trellisgui.algebra.integers import decimal
from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.hwam import hwam_power
from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.faults import doubts_about_encoder, reduction_note, states_in_words
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.formats.latex_tables import as_latex_table
from trellisgui.graphics.formats.text_tables import as_csv, as_plain
from trellisgui.graphics.settings import COLUMN
from trellisgui.graphics.shapes.drawing import SMALL
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import as_text, math_text, plain
from trellisgui.views.common.enumerators import parameters
from trellisgui.views.distances.profile import whole_profile
from trellisgui.views.matrices.hwam import matrix_table

_LATEX_WIDTH = 72 * COLUMN  # points; one column of a two-column paper


class Report(NamedTuple):
    """A Report is a command's result, ready to be written as text, JSON, CSV or LaTeX."""

    heading: str
    table: Table
    data: dict[str, object]  # for JSON, so its keys are public
    notes: tuple[str, ...] = ()  # what a reader must know to understand the numbers
    has_table_in_text: bool = True  # false if the heading already says all that the table does
    doubts: tuple[str, ...] = ()  # sentences that are printed as warnings on standard error

    def written(self, form: str) -> str:
        """Return the report in the format that --format names."""
        if form == "json":
            return json.dumps(self.data | {"notes": self.notes}) + "\n"
        if form == "text":
            heading = "\n".join([self.heading, *self.notes]) + "\n"
            return heading + f"\n{as_plain(self.table)}" if self.has_table_in_text else heading
        if form == "csv":
            return as_csv(self.table)
        return as_latex_table(self.table, [plain(note) for note in self.notes], _LATEX_WIDTH, SMALL)


def code_or_dual(document: Document, arguments: Namespace) -> Code:
    """Return the code, or its dual for --dual. The dual of a code with k = n is the zero code, which is allowed."""
    return document.code.dual() if arguments.dual else document.code


def encoder_notes(code: Code, as_entered: bool, cut_at: int | None = None) -> tuple[str, ...]:
    """Say which trellis was counted on if the encoder is not minimal, and at which weight the counts were cut."""
    reduced = reduction(code)
    notes = []
    if not reduced.is_minimal and as_entered:
        notes.append(f"Counted as entered, on {states_in_words(code.entered_states)}.")
    elif not reduced.is_minimal:
        notes.append(reduction_note(code))
    if cut_at is not None:
        notes.append(f"Weights above {cut_at} are left out.")
    return tuple(notes)


def block_notes(block: BlockCode, cut_at: int | None = None) -> tuple[str, ...]:
    """Spell out a block's CRC, if it has one, before the notes on its encoder."""
    crc = (f"The CRC is {block.crc}.",) if block.crc else ()
    return crc + encoder_notes(block.code, block.is_entered, cut_at)


def enumerator(document: Document, arguments: Namespace, work: Work) -> Report:
    """Count the block code's words by weight. Only CSV has rows for the weights that no word has."""
    block = replace(document.block, code=code_or_dual(document, arguments))
    counted = count_codewords(block, document.max_weight, work)
    line = (
        f"{as_text(parameters(counted))} code over {block.code.field}, {block.termination.name}, N = {block.sections}"
    )
    if block.is_one_word:
        line = f"{as_text(parameters(counted))} block code over {block.code.field}"
    rows = [(w, count) for w, count in enumerate(counted.counts) if count or arguments.format == "csv"]
    data = {
        "N": block.sections,
        "termination": block.termination.name,
        "crc": block.written_crc,
        "length": counted.length,
        "dimension": counted.dimension,
        "minimum_distance": counted.minimum_distance,
        "counts": [decimal(count) for count in counted.counts],
    }
    notes = block_notes(block, None if counted.is_whole else document.max_weight)
    return Report(
        line,
        Table((Column(math_text("w")), Column(math_text("A_w"))), rows),
        data,
        notes,
        doubts=doubts_about_encoder(block.code, block.is_entered),
    )


def hwam(document: Document, arguments: Namespace, work: Work) -> Report:
    """Compute the Hamming weight adjacency matrix of the trellis or its dual, to the power that the flag -N gives."""
    power = arguments.sections or 1
    code = document.code
    matrix = hwam_power(code, power, arguments.max_weight, document.as_entered, arguments.dual, work)
    trellis = "dual trellis" if arguments.dual else "trellis"
    line = f"HWAM of the {trellis}, {states_in_words(trellis_of(code, document.as_entered).states)}"
    if power > 1:
        line += f", to the power {power}"
    entries = [[[decimal(count) for count in entry] for entry in row] for row in matrix.entries]
    data = {"N": power, "states": matrix.states, "entries": entries}
    is_cut = arguments.max_weight is not None and arguments.max_weight < code.n * power
    notes = encoder_notes(code, document.as_entered, arguments.max_weight if is_cut else None)
    return Report(
        line,
        matrix_table(matrix.states, matrix.entries),
        data,
        notes,
        doubts=doubts_about_encoder(code, document.as_entered),
    )


def spectrum(document: Document, arguments: Namespace, work: Work) -> Report:
    """Count the error events and their input weights, from the free distance on."""
    code = code_or_dual(document, arguments)
    counted = count_events(code, arguments.terms, dual=False, work=work)
    rows = [
        (counted.free_distance + i, *pair)
        for i, pair in enumerate(zip(counted.events, counted.input_weights, strict=True))
    ]
    data = {
        "free_distance": counted.free_distance,
        "events": [decimal(count) for count in counted.events],
        "input_weights": [decimal(count) for count in counted.input_weights],
    }
    table = Table((Column(math_text("d")), Column(plain("events")), Column(plain("input weight"))), rows)
    return Report(
        f"free distance {counted.free_distance}",
        table,
        data,
        encoder_notes(code, as_entered=False),
        doubts=doubts_about_encoder(code, as_entered=False),
    )


def profile(document: Document, arguments: Namespace, work: Work) -> Report:
    """Compute the column and burst distances up to --depth, with the slope and the bounds on the free distance.

    The column distance d_j is the least weight in the sections 0 to j of a codeword whose section 0 is not zero. The
    slope is the least mean weight per section of a cycle other than the zero loop. The burst distance a_j is the least
    weight of a path of j + 1 sections from the zero state and back, without a rest there. MDS stands for maximum
    distance separable, and MDP for maximum distance profile.
    """
    code = code_or_dual(document, arguments)
    distances = whole_profile(code, arguments.depth, work)
    cells = (
        range(arguments.depth + 1),
        distances.columns,
        distances.reverse,
        distances.bursts or [None] * len(distances.columns),
    )
    columns = Column(math_text("j")), *(Column(plain(title)) for title in ("column", "of the reverse", "active burst"))
    data: dict[str, object] = {
        "column_distances": distances.columns,
        "reverse_column_distances": distances.reverse,
        "burst_distances": distances.bursts,
        "slope": None if distances.slope is None else str(distances.slope),
        "free_distance": distances.free_distance,
        "bounds": distances.bounds,
        "mds": distances.is_mds,
        "mdp": distances.is_mdp,
        "decision_depth": distances.decision_depth,
    }
    # The sentences mark their mathematics with $ signs, which plain notes do not need.
    sentences = [sentence.replace("$", "") for sentence in distances.sentences()]
    if distances.decision_depth:
        sentences.append(
            f"Decision depth {distances.decision_depth}: after so many steps of the encoder, every path that has left "
            "the zero path and not returned weighs more than the free distance."
        )
    notes = (*sentences, *encoder_notes(code, as_entered=False))
    return Report(
        "distance profile",
        Table(columns, list(zip(*cells, strict=True))),
        data,
        notes,
        doubts=doubts_about_encoder(code, as_entered=False),
    )


REPORTS = {"profile": profile, "enumerate": enumerator, "hwam": hwam, "spectrum": spectrum}
