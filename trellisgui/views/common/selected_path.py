"""Turns the document's selection into the trellis path that it stands for.

The document holds the user's codes and settings. It stores only a short description of what the user picked, such as
"codeword 3 of weight 5" or a typed input (see `Pick` in document/view.py). Each diagram calls `selected` to get the
branches to highlight, and the notes that describe them. The user can also *run* the encoder along the path, one section
at a time, and can *keep* earlier paths to see them beside the present one.

A *side* is the trellis of the code or of its dual. A punctured code may be drawn in *steps*, one for each time unit of
its puncturing period; otherwise a step is a section. (The stored `selection.step` is different: it counts the sections
that the encoder has run.) Λ is the Hamming weight adjacency matrix (HWAM) of one section, so the entry (s, t) of Λᴺ
counts by weight the paths of N sections from state s to state t. A `Work` limits the time and memory of a computation.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trellisgui.algebra.integers import from_decimal, from_digits
from trellisgui.analysis.hwam import hwam_block
from trellisgui.analysis.light_paths import block_paths
from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.expurgation import path_basis
from trellisgui.codes.paths import encode, silent_loop, spelling, wrapped
from trellisgui.codes.staircase import feedforward_rows, reaches
from trellisgui.codes.trellis import Branch
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.counting.codewords import PathFinder
from trellisgui.counting.event_paths import events_from
from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, omission, warning
from trellisgui.graphics.table import brief_markup
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.enumerators import enumerator_up_to
from trellisgui.views.common.gestures import MAX_PATH
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis

_MOST_QUOTED = 12  # sections of a path whose symbols a note quotes
_MOST_IDLE_STEPS = 32  # for which the encoder runs on after a typed input, if feedback keeps it from coming to rest


def entry_polynomial(block: BlockCode, source: int, target: int, limit: int | None, work: Work) -> tuple[int, ...]:
    """Return the coefficients of the entry (source, target) of Λᴺ, from weight 0 up to `limit` if there is one."""
    return tuple(hwam_block(block.space, [source], [target], block.sections, limit, work).ravel().tolist())


def selection_on(document: Document, side: ShownTrellis) -> Selection:
    """Return the document's selection if it belongs to this side, and otherwise an empty one.

    Its states and inputs are checked too, because a file that was edited by hand may hold any.
    """
    selection = document.selection
    trellis = side.trellis
    inputs_fit = all(len(u) == trellis.k and max(u, default=0) < trellis.field.order for u in selection.inputs)
    sources = trellis.k if selection.kind == "row" else trellis.states  # a row's `source` numbers an input
    if selection.kind == "state" and selection.time:  # only a state of a minimal trellis has a depth
        return Selection()
    if selection.dual == side.dual and inputs_fit and selection.source < sources and selection.target < trellis.states:
        return selection
    return Selection()


def selected(
    document: Document, side: ShownTrellis, work: Work, one_section: bool = False, unterminated: bool = False
) -> Selected:
    """Return what the document's selection highlights on this side. A path that cannot be found gives a warning.

    A selected matrix entry normally stands for a path of Λᴺ. With `one_section` it stands for its branches in Λ.
    A typed input normally fills the block. With `unterminated` it starts in the zero state and gets no tail or padding.
    """
    selection = selection_on(document, side)
    if selection.kind == "entry" and one_section:
        parallel = frozenset(b for b in side.branches([selection.source]) if b.target == selection.target)
        return Selected(parallel=parallel)
    try:
        chosen = _resolved(selection, side, document.max_weight, work, unterminated)
    except CodeError as error:
        return Selected(notes=(Note(plain(str(error)), "warning"),))
    if not chosen.path:
        return chosen
    is_typed = selection.kind == "input"
    if selection.step is not None:
        return _running(chosen, selection.step, side, tells_weight=is_typed)
    if is_typed:
        return replace(chosen, notes=(Note(plain(_weight_sentence(chosen, side))), *chosen.notes))
    return chosen


def with_typed_path_whole(document: Document, page: Page) -> Document:
    """Stop the running encoder, if the page is paper and the encoder stands at the end of a typed input.

    Typing leaves it there. A printed picture with a time axis should show the path's tail as well. A slide keeps its
    step, since the slides after it go on through the tail.
    """
    selection = document.selection
    if page.is_screen or page.is_slide or selection.kind != "input" or selection.step != len(selection.inputs):
        return document
    return document.with_selection(replace(selection, step=None))


def padded_inputs(document: Document, side: ShownTrellis) -> list[tuple[int, ...]]:
    """Return the input of each section of the typed input's path, which is cut or padded to N sections."""
    inputs = selection_on(document, side).inputs
    path, _, _ = encode(side.trellis, inputs, min(side.block.sections, MAX_PATH), side.block.termination)
    return [branch.input for branch in path]


def kept_paths(
    document: Document, side: ShownTrellis, work: Work, unterminated: bool = False
) -> list[tuple[str, Selected]]:
    """Return the name and path of each earlier selection that the user kept, if it has a path on this side."""
    named = []
    for number, pick in enumerate(document.selection.kept, 1):
        kept = selected(document.with_selection(Selection(**vars(pick))), side, work, unterminated=unterminated)
        if kept.path:
            named.append((pick.name or f"path {number}", kept))
    return named


def _resolved(
    selection: Selection, side: ShownTrellis, max_weight: int | None, work: Work, unterminated: bool
) -> Selected:
    """Find the state or path for each kind of selection."""
    match selection.kind:
        case "state":
            return Selected(state=selection.source)
        case "entry":
            return _entry_path(selection, side, max_weight, work)
        case "weight":
            return _codeword(selection, side, work)
        case "event":
            return _event(selection, side, work)
        case "row":
            return _generator_row(selection, side)
        case "loop":
            return _catastrophic_loop(side)
        case "path":
            return _clicked_path(selection, side)
        case "input" if selection.inputs and unterminated:
            return Selected(tuple(side.trellis.walk(0, selection.inputs)), is_unterminated=True)
        case "input" if selection.inputs:
            return _typed_input(selection, side)
    return Selected()


def _running(chosen: Selected, sections: int, side: ShownTrellis, tells_weight: bool) -> Selected:
    """Run the encoder along the path for this many sections, and add a note that says what it has just done.

    With `tells_weight`, the note of the last step also gives the weight of the output.
    """
    chosen = replace(chosen, done=min(sections, len(chosen.path)))
    if sections > chosen.run:  # a saved document or a script may ask for a step within the padding
        chosen = replace(chosen, padding=0)
    spell = side.trellis.spell
    if last := chosen.last:
        text = (
            f"Step {chosen.done} of {chosen.run}: in state {side.name(last.source)}, input {spell(last.input)} "
            f"gives output {spell(last.output)}{_before_inversion(side)} and state {side.name(last.target)}."
        )
        if tells_weight and chosen.done == chosen.run:
            text += " " + _weight_sentence(chosen, side)
            if later := _weight(chosen.path[chosen.run :]):
                text += f" Of that, {later} comes from the later sections, which fill up the block."
    else:
        text = f"Start in state {side.name(chosen.path[0].source)}."
    return replace(chosen, notes=(Note(plain(text)), *chosen.notes))


def _one_note(markup: str) -> tuple[Note, ...]:
    return (Note(rich(markup)),)


def _weight(path: Sequence[Branch]) -> int:
    return sum(branch.weight for branch in path)


def _before_inversion(side: ShownTrellis) -> str:
    """Return the words that must follow an output of the trellis, if the encoder inverts some of its symbols."""
    return " before inversion" if side.block.code.inverted and not side.dual else ""


def _weight_sentence(chosen: Selected, side: ShownTrellis) -> str:
    """Give the weight of a whole path, in words that cannot be taken for the weight of one branch."""
    subject = "Without a tail, the output sequence" if chosen.is_unterminated else "The whole output sequence"
    return f"{subject} has weight {_weight(chosen.path)}{_before_inversion(side)}."


def _padding(path: Sequence[Branch], typed: int, tail: int) -> int:
    """Count the branches at the end of a typed input's path that the running encoder leaves out.

    The path begins with `typed` sections of input and `tail` sections of tail. The encoder then runs on until it rests
    in the zero state. With feedback it may never do so, and stops after _MOST_IDLE_STEPS.
    """
    away_from_zero = [time for time, branch in enumerate(path, 1) if branch.source]
    steps = min(max(away_from_zero, default=0), typed + _MOST_IDLE_STEPS)
    return max(0, len(path) - max(steps, typed + tail))


def _last_symbols(side: ShownTrellis, sections: Sequence[Sequence[int]]) -> str:
    """Write the symbols of the last few sections, after dots if there are more."""
    text = " ".join(side.trellis.spell(symbols) for symbols in sections[-_MOST_QUOTED:])
    if len(sections) > _MOST_QUOTED:
        return f"… {text}"
    return text


def _clicked_path(selection: Selection, side: ShownTrellis) -> Selected:
    """Follow the branches that the user clicked in turn."""
    path = side.trellis.walk(selection.source, selection.inputs)
    inputs = _last_symbols(side, [branch.input for branch in path])
    outputs = _last_symbols(side, [branch.output for branch in path])
    notes = _one_note(f"Path with input {inputs}, output {outputs}, weight {_weight(path)}.")
    return Selected(tuple(path), selection.time, notes=notes)


def _typed_input(selection: Selection, side: ShownTrellis) -> Selected:
    """Encode a typed input into a path of N sections, and say why if that path is no codeword."""
    block = side.block
    trellis = side.trellis
    path, tail, is_codeword = encode(trellis, selection.inputs, min(block.sections, MAX_PATH), block.termination)
    notes = []
    if len(selection.inputs) > block.sections:
        notes.append(warning(f"Only the input's first $N = {block.sections}$ sections are used. Decode has it whole."))
    if block.sections > MAX_PATH:
        notes.append(omission(f"Only the first {MAX_PATH} sections are followed."))
    elif not is_codeword and block.termination.end == "same":
        notes.append(warning("The path is no codeword: the feedback lets no start state close it."))
    elif not is_codeword:
        notes.append(warning("The path is no codeword: the input leaves no room for its tail."))
    elif not block.dual and not block.accepts_inputs([u for branch in path for u in branch.input]):
        notes.append(warning("The path is no codeword: it fails the CRC. Decode adds the check bits to a message."))
    elif tail:
        inputs = " ".join(trellis.spell(branch.input) for branch in path[len(selection.inputs) :][:tail])
        notes.append(Note(rich(f"The input's tail is {inputs}.")))
    return Selected(tuple(path), notes=tuple(notes), padding=_padding(path, len(selection.inputs), tail))


def _codeword(selection: Selection, side: ShownTrellis, work: Work) -> Selected:
    """Find the selected codeword of the selected weight.

    A point of a curve can stand for a weight that no word has. The nearest weight that occurs is then taken, and
    the heavier of two that are equally near. Only a few weights above the selected one are searched.
    """
    block = side.block
    asked = min(selection.weight, block.length)
    counts = enumerator_up_to(block, asked, work).counts
    if not counts[asked]:
        # With a CRC each further weight is costly to count, so the search above the asked weight is shorter.
        further = 2 * block.code.n if block.keeps_every_path else 2
        counts = enumerator_up_to(block, min(block.length, asked + further), work).counts
    weight = min((w for w, count in enumerate(counts) if count), key=lambda w: (abs(w - asked), -w))
    notes: tuple[Note, ...] = ()
    if weight != selection.weight:
        notes = _one_note(f"No codeword has weight {selection.weight} at this $N$.")
        if weight == 0:
            return Selected(notes=notes)
    index = from_decimal(selection.index) % counts[weight]
    path = next(block_paths(side.trellis, block, weight, index, 1, work))
    text = f"Codeword ${brief_markup(index + 1)}$ of ${brief_markup(counts[weight])}$ with weight {weight}."
    return Selected(tuple(path), steps=counts[weight], notes=notes + _one_note(text))


def _event(selection: Selection, side: ShownTrellis, work: Work) -> Selected:
    """Find the selected error event: a path that leaves the zero state and ends at its first return."""
    code = side.block.code
    weight = selection.weight
    distance = cached(count_events, code, 1, side.dual, work=work).free_distance
    # The second argument of count_events is the number of weights to count, from the free distance on.
    count = cached(count_events, code, max(1, weight - distance + 1), side.dual, work=work).events_at(weight)
    if not count:
        return Selected(notes=_one_note(f"No event has weight {weight}."))
    index = from_decimal(selection.index) % count
    path = next(events_from(side.trellis, weight, index, 1, work))
    text = f"Event ${brief_markup(index + 1)}$ of ${brief_markup(count)}$ with weight {weight}."
    return Selected(tuple(path), steps=count, notes=_one_note(text), is_unterminated=True)


def _generator_row(selection: Selection, side: ShownTrellis) -> Selected:
    """Find the path that spells a row of the terminated code's generator matrix.

    The row is row `selection.source` of G(D), shifted to end in section `selection.time`. What reaches past the
    block's ends wraps round if the code is tail-biting, and is otherwise cut off.
    """
    block = side.block
    if not block.keeps_every_path:
        return _row_with_crc(selection, side)
    encoder = side.generator
    degree = reaches(encoder)[selection.source]
    # The row's coefficients, from D⁰ up, form a word that is indexed by [section, output].
    word = np.ascontiguousarray(feedforward_rows(encoder)[selection.source, :, : degree + 1].T)
    path = spelling(side.trellis, word) or []
    start = selection.time - degree
    if block.termination.end == "same" and (start + len(path) > block.sections or start < 0):
        if block.sections > MAX_PATH:
            raise CodeError(f"A row that wraps round is followed for N up to {MAX_PATH}.")
        path = wrapped(side.trellis, path, start, block.sections)
        start = 0
    path = path[max(0, -start) : max(0, block.sections - start)]  # keep the sections 0 to N - 1
    if not path:
        return Selected(time=max(0, start))
    notes = _one_note(f"A row of the generator matrix, of weight {_weight(path)}.")
    return Selected(tuple(path), max(0, start), notes=notes)


def _row_with_crc(selection: Selection, side: ShownTrellis) -> Selected:
    """Find the path of a generator row of a code with a CRC. Such rows are no shifts, so `time` numbers them."""
    rows = path_basis(side.block.frame())[0]
    if selection.time >= len(rows):
        return Selected()
    row = rows[selection.time]  # the bits of the start state, and then all the inputs
    memory = side.trellis.memory
    inputs = map(tuple, row[memory:].reshape(side.block.sections, -1).tolist())
    path = side.trellis.walk(from_digits(row[:memory].tolist(), 2), inputs)
    return Selected(tuple(path), notes=_one_note(f"A row of the generator matrix, of weight {_weight(path)}."))


def _catastrophic_loop(side: ShownTrellis) -> Selected:
    """Find a cycle of weight zero whose input is not zero, which only a catastrophic encoder has."""
    path = silent_loop(side.trellis, MAX_PATH)
    if path is None:
        return Selected(notes=_one_note("This encoder has no loop of weight zero with a nonzero input."))
    if path[-1].target != path[0].source:
        cut = omission(f"The loop is longer than the {MAX_PATH} steps shown.")
        return Selected(tuple(path), notes=(cut,), is_unterminated=True)
    inputs = _last_symbols(side, [branch.input for branch in path])
    text = f"From state {side.name_in_markup(path[0].source)}, the input {inputs} repeated for ever sends only zeros."
    return Selected(tuple(path), notes=_one_note(text), is_unterminated=True)


def _entry_path(selection: Selection, side: ShownTrellis, max_weight: int | None, work: Work) -> Selected:
    """Find the selected one of the paths that an entry of Λᴺ counts. They are numbered from the lightest."""
    block = side.block
    counts = cached(entry_polynomial, block, selection.source, selection.target, max_weight, work=work)
    ends = f"from {side.name_in_markup(selection.source)} to {side.name_in_markup(selection.target)}"
    total = sum(counts)
    if not total:
        return Selected(notes=_one_note(f"No path that was counted leads {ends} in {block.sections} sections."))
    index = from_decimal(selection.index) % total
    index_in_weight = index  # skip the paths of each lighter weight, to find this path's weight and its place there
    weight = 0
    while index_in_weight >= counts[weight]:
        index_in_weight -= counts[weight]
        weight += 1
    finder = PathFinder(side.trellis, block.sections, weight, work)
    path = next(finder.paths([([selection.source], [selection.target])], index_in_weight))
    text = f"Path ${brief_markup(index + 1)}$ of ${brief_markup(total)}$ {ends}, with weight {weight}."
    return Selected(tuple(path), steps=total, notes=_one_note(text))
