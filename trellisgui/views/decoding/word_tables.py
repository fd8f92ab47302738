"""Build the two tables that follow a document's word (see `document_word.py`) through the encoder and the decoder.

"Encode and decode" has a row for each step, with what went in, was sent, was received and came out. "Viterbi as a
table" has a row for each branch that the Viterbi algorithm considers, with its sum of metrics and whether it survives.
For a block code, a step of the first table is a block, and one of the second is a symbol of the minimal trellis.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. A frame (codes/frame.py) says how a message, its CRC and its
tail lie on the encoder's steps. The run is the record of one decoding. A posterior LLR is ln P(0)/P(1) for an input
bit, given the whole received word. `run.sent` holds the message and codeword that were sent, if they are known, whereas
`frame.sent` tells which outputs of each step are not punctured.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from trellisgui.algebra.field import Matrix
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import SEQUENTIAL_NOTE, frame_posteriors, is_decoded_sequentially
from trellisgui.decoding.transmission import DecodedWord, encode_text
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, omission, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.words.hexadecimal import BitOrder
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.decoding.document_word import (
    check_branches,
    check_minimal_trellis,
    decoded_word,
    decoding_run,
    is_decided_by_tie,
    unsized_frame,
)
from trellisgui.views.decoding.trellis_rows import MINIMAL_INPUT_REMARK
from trellisgui.views.decoding.viterbi_narration import narration
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.wording import (
    brief_word,
    count_text,
    hexadecimal_order,
    outcome_notes,
    reading_notes,
    received_text,
)

_MOST_ROWS = 20_000  # of comparisons
_MOST_BLOCK_STATES = 4096  # at one depth, so that the rows of several steps can be listed
_TIE_TOLERANCE = 1e-12  # the relative difference below which two sums of soft metrics are equal
_COMPARISON_TITLES = ("step", "into", "from", "input", "output", "path metric", "branch metric", "sum", "verdict")


def _columns(titles: Sequence[str]) -> tuple[Column, ...]:
    return tuple(Column(plain(title)) for title in titles)


def coding_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Tabulate the word step by step.

    If decoding is refused or given up, the message is still encoded, unless the user gave a received word.
    """
    try:
        run = decoded_word(document, work, must_pass_crc=True)
    except CodeError as error:
        if document.transmission.received.strip():
            raise
        return _encoding_sheet(document, str(error), work)
    is_sequential = is_decoded_sequentially(run.frame, work)
    notes = _coding_notes(run, hexadecimal_order(document), is_decided_by_tie(run, work), is_sequential)
    return Sheet(table=_coding_table(run, work), notes=notes)


def _coding_table(run: DecodedWord, work: Work) -> Table:
    """Return a row for each step. What was decoded is shaded where it differs from what was sent."""
    frame = run.frame
    steps = range(frame.steps)
    starts = [0, *np.cumsum(frame.sent.sum(axis=1)).tolist()]
    places = [slice(start, stop) for start, stop in pairwise(starts)]  # of each step's symbols in the word

    def written(words: Iterable[Matrix]) -> list[Cell]:
        return [write_symbols(word.tolist(), frame.code.q) for word in words]

    cells: dict[str, list[Cell]] = {"step": [step + 1 for step in steps]}
    if run.sent:
        cells["input"] = written(run.sent.inputs)
        cells["sent"] = written(run.sent.codeword[place] for place in places)
    decoded = run.codeword
    cells["received"] = [received_text(run, run.received[place]) for place in places]
    cells["decoded"] = written(decoded[place] for place in places)
    cells["decoded input"] = written(run.inputs)
    if run.is_soft and not frame.crc and not is_decoded_sequentially(frame, work):
        posteriors = [f"{llr:.4g}" for llr in frame_posteriors(frame, run.costs, work)]
        if posteriors:
            k = frame.inputs
            cells["posterior LLR"] = [" ".join(posteriors[step * k : (step + 1) * k]) for step in steps]

    titles = list(cells)
    marked = set()
    if run.sent:
        for result, original in (("decoded", "sent"), ("decoded input", "input")):
            marked |= {(step, titles.index(result)) for step in steps if cells[result][step] != cells[original][step]}
    return Table(_columns(titles), list(zip(*cells.values(), strict=True)), frozenset(marked))


def _coding_notes(run: DecodedWord, hex_order: BitOrder | None, is_tied: bool, is_sequential: bool) -> tuple[Note, ...]:
    """State the outcome, and the codeword: the sent one if that is known, and otherwise the decoded one."""
    frame = run.frame
    codeword = run.sent.codeword if run.sent else run.codeword
    name = "Sent codeword" if frame.code.is_block and run.is_miscorrected else "Codeword"
    sentence = f"{name} {brief_word(codeword.tolist(), frame.code.q, hex_order)}"
    if not sentence.endswith("…"):
        sentence += "."
    notes = outcome_notes(run, hex_order, is_tied)
    notes.insert(1, Note(plain(sentence)))
    if frame.tail:
        notes.append(Note(plain(f"The tail takes the last {count_text(frame.tail, 'step')}.")))
    if is_sequential:  # in the first note, since the window may have room for no other
        notes[0] = notes[0]._replace(text=notes[0].text + plain(f" {SEQUENTIAL_NOTE}"))
    if run.is_soft and is_sequential:
        notes.append(Note(plain("A sequential decoder gives no posteriors.")))
    elif run.is_soft and frame.crc:
        notes.append(omission("Posteriors are left out, for they know no CRC."))
    return (*notes, *reading_notes(run))


def _encoding_sheet(document: Document, reason: str, work: Work) -> Sheet:
    """Tabulate only the encoding, and give the reason why the word is not decoded."""
    frame, encoding = encode_text(unsized_frame(document), document.transmission.message, work)
    q = document.code.q
    symbols = iter(encoding.codeword.tolist())
    rows = []
    for step, count in enumerate(frame.sent.sum(axis=1).tolist()):
        sent = [next(symbols) for _ in range(count)]
        rows.append((step + 1, write_symbols(encoding.inputs[step].tolist(), q), write_symbols(sent, q)))
    table = Table(_columns(("step", "input", "sent")), rows)
    return Sheet(table=table, notes=(Note(plain(f"The word is not decoded. {reason}"), "omission"),))


def comparisons_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Tabulate every comparison up to the step that is shown, or those of the latest steps if they are too many."""
    check_minimal_trellis(document, _MOST_BLOCK_STATES, "The comparisons can be listed")
    check_branches(document)
    scene = ViterbiScene(document, decoding_run(document, work), is_table=True)
    first = _first_listed_step(scene)
    rows = list(_comparison_rows(scene, range(first, scene.now), work))
    notes = narration(scene, work)
    if scene.trellis.is_minimal:
        notes.append(remark("A state holds the coefficients of the rows that are active in the minimal trellis."))
        notes.append(remark(MINIMAL_INPUT_REMARK))
    if first:
        notes.append(omission(f"The steps before {first + 1} are left out."))
    return Sheet(
        table=Table(_columns(_COMPARISON_TITLES), rows), notes=(*notes, *reading_notes(scene.run)), run=2 * scene.steps
    )


def _first_listed_step(scene: ViterbiScene) -> int:
    """Return the earliest step from which all branches up to now fit the table. The newest is always listed."""
    rows = 0
    for step in reversed(range(scene.now)):
        rows += scene.trellis.tables(step).sources.size
        if rows > _MOST_ROWS:
            return min(step + 1, scene.now - 1)
    return 0


def _verdict(survives: bool, is_tied: bool, is_on_traced_path: bool) -> str:
    """Say what became of a branch. `is_on_traced_path` tells whether the traceback has passed the state it enters."""
    words = ["survives" if survives else "dropped"]
    if is_tied:
        words.append("tie")
    if survives and is_on_traced_path:
        words.append("decoded")
    return ", ".join(words)


def _comparison_rows(scene: ViterbiScene, steps: range, work: Work) -> Iterator[tuple[Cell, ...]]:
    """Yield a row, with the columns of _COMPARISON_TITLES, for each branch that a path can take in these steps.

    The arrays of a comparison are indexed [state, branch into that state], and a sum is infinite if no path reaches
    the branch.
    """
    run = scene.run
    trellis = scene.trellis
    names = cache(scene.rows.name)
    as_number = float if run.is_soft else int
    for step in steps:
        work.check()
        tables = trellis.tables(step)
        phase = step % trellis.period  # the names repeat with the branches
        comparison = run.history.comparison(step)
        sums = comparison.sums
        survivors = comparison.survivors
        ties = comparison.ties
        for state in scene.rows.states(step + 1):
            is_on_traced_path = step >= scene.now - scene.traced and state == run.history.states[step + 1]
            for branch, total in enumerate(sums[state]):
                if total == math.inf:
                    continue
                is_tied = ties[state] and total <= sums[state].min() * (1 + _TIE_TOLERANCE)
                source = int(tables.sources[state, branch])
                outputs = trellis.sent_words[tables.labels[state, branch], trellis.sent[step]]
                yield (
                    step + 1,
                    names(phase + 1, state),
                    names(phase, source),
                    scene.rows.table_input(step, source, scene.inputs(step, state, branch)),
                    write_symbols(outputs.tolist(), scene.rows.q),
                    as_number(comparison.before[state, branch]),
                    as_number(comparison.added[state, branch]),
                    as_number(total),
                    _verdict(branch == survivors[state], is_tied, is_on_traced_path),
                )
