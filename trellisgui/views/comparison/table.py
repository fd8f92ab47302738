"""Build the view "Comparison": a table of the listed codes' properties, and notes on what the codes share.

Each code is compared with the first, in its free spectrum and its weight enumerator, and likewise for their duals.
Counting can show only that the first terms agree. For small trellises closed forms settle the rest: equal transfer
functions mean equal spectra at every weight, and equal determinants det(I − zΛ) of the weight adjacency matrices
mean equal tail-biting enumerators at every N.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: here a table, with notes. A
shown code is one of the user's codes, or its dual, with its name and colour (see `views/common/shown_codes.py`). A code
is counted "as entered" if the trellis is that of the user's encoder, which need not be minimal. An enumerator is whole
if it is not cut off at a maximum weight.
"""

import contextlib
from collections.abc import Iterable, Sequence

from trellisgui.analysis import closed_forms
from trellisgui.analysis.minimal_trellis import minimal_trellis_of
from trellisgui.codes.minimal import Realization, trellis_of
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, hint, omission
from trellisgui.graphics.table import Cell, Column, Owner, Table, brief_markup, differing
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.common.enumerators import affordable_enumerator, enumerator_of, unasked_cuts
from trellisgui.views.common.options import TERMS
from trellisgui.views.common.shown_codes import ShownCode, free_distance_of, shown_codes, spectrum_of
from trellisgui.views.common.summary import TERMINATION_NAMES
from trellisgui.views.comparison.verdict import convolutional_distance, verdict

_MAX_CLOSED_FORM_STATES = 64  # closed forms for more states would take too long
_MINIMAL_TRELLIS_SECONDS = 0.5  # the longest wait for a minimal trellis's number of states

_Pair = tuple[ShownCode, ShownCode]


def comparison_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Tabulate the shown codes, give a verdict (`verdict.py`), and compare each with the first in words."""
    shown = shown_codes(document, side="both")
    codes = [shown_code for shown_code in shown if not shown_code.dual]
    duals = [shown_code for shown_code in shown if shown_code.dual]
    notes = []
    if len(codes) == 1:
        addition = "a code" if codes[0].block.is_one_word else "a code or a termination"
        notes.append(hint(f"Add {addition} to the list, and it is compared with this one here."))
    else:
        notes += verdict(codes, TERMS.of(document), document.max_weight, work)
    for code, dual in zip(codes[1:], duals[1:], strict=True):
        notes.append(Note(codes[0].name + plain(" against ") + code.name, "heading"))
        notes += _what_they_share(document, (codes[0], code), (duals[0], dual), work)
    enumerators = [affordable_enumerator(code.block, document.max_weight, work) for code in codes]
    if cuts := unasked_cuts(document, enumerators):
        notes.append(omission(f"Weights above {cuts} are left out."))
    return Sheet(table=_table(codes, duals, document.max_weight, page, work), notes=tuple(notes))


def _what_they_share(document: Document, codes: _Pair, duals: _Pair, work: Work) -> list[Note]:
    """Compare the spectra of two codes and of their duals, and then their enumerators.

    Spectra are skipped if the convolutional code is the same, or either has no free distance to compare. The duals'
    enumerators are skipped if either code has a CRC, since its orthogonal code lies on no dual trellis.
    """
    notes = []
    for pair in (codes, duals):
        if pair[0].code != pair[1].code and all(convolutional_distance(shown_code, work) for shown_code in pair):
            notes.append(_compare_spectra(pair, TERMS.of(document), work))
    notes.append(_compare_enumerators(codes, document.max_weight, work))
    if all(code.block.has_dual_trellis for code in codes):
        notes.append(_compare_enumerators(duals, document.max_weight, work))
    return notes


def _has_quick_closed_forms(pair: _Pair) -> bool:
    return all(trellis_of(shown_code.code).states <= _MAX_CLOSED_FORM_STATES for shown_code in pair)


def _first_difference(left: Iterable[int | None], right: Iterable[int | None]) -> str | None:
    """Say at which weight two lists of counts first differ, among the weights at which both are known."""
    for weight, (a, b) in enumerate(zip(left, right, strict=False)):
        if a is not None and b is not None and a != b:
            return f"first differ at weight {weight}: ${brief_markup(a)}$ against ${brief_markup(b)}$."
    return None


def _compare_spectra(pair: _Pair, terms: int, work: Work) -> Note:
    """Say where two free spectra first differ, or how far they are known to agree."""
    left, right = (spectrum_of(shown_code, terms, work) for shown_code in pair)
    subject = "The duals' free spectra" if pair[0].dual else "The free spectra"
    weights = range(max(left.free_distance, right.free_distance) + terms)
    if difference := _first_difference(map(left.events_at, weights), map(right.events_at, weights)):
        return Note(rich(f"{subject} {difference}"))
    first_terms = "their first term" if terms == 1 else f"their first {terms} terms"
    if not _has_quick_closed_forms(pair):
        return Note(rich(f"{subject} agree in {first_terms}."), "good")
    trellises = [Realization(shown_code.code, dual=shown_code.dual) for shown_code in pair]
    functions = [cached(closed_forms.transfer_function, trellis, work=work) for trellis in trellises]
    if functions[0] == functions[1]:
        return Note(rich(f"{subject} are equal at every weight."), "good")
    return Note(rich(f"{subject} agree in {first_terms}, but differ later."))


def _are_equal_at_every_length(pair: _Pair, work: Work) -> bool:
    """Tell whether two codes are tail-biting on small minimal trellises that have the same det(I − zΛ)."""
    blocks = [shown_code.block for shown_code in pair]
    # In the document that a view is given, a block with a CRC is marked as entered, so this test excludes it too.
    if any(block.termination != TAIL_BITING or block.as_entered for block in blocks):
        return False
    if not _has_quick_closed_forms(pair):
        return False
    left, right = (cached(closed_forms.determinant, block.realization, work=work) for block in blocks)
    return left == right


def _one_or_both(words: Iterable[str]) -> str:
    """Join two words with "and", or return one of them if they are the same."""
    return " and ".join(dict.fromkeys(words))


def _compare_enumerators(pair: _Pair, max_weight: int | None, work: Work) -> Note:
    """Say where two weight enumerators first differ, or for which N they are known to be equal."""
    left, right = (affordable_enumerator(shown_code.block, max_weight, work) for shown_code in pair)
    has_block_code = any(shown_code.block.is_one_word for shown_code in pair)
    terminations = "weight" if has_block_code else _one_or_both(each.block.termination.name for each in pair)
    subject = f"The duals' {terminations} enumerators" if pair[0].dual else f"The {terminations} enumerators"
    zeros = (0,) * max(left.length, right.length)  # a whole enumerator has no words past its length
    padded = [each.counts + zeros if each.is_whole else each.counts for each in (left, right)]
    if difference := _first_difference(padded[0], padded[1]):
        return Note(rich(f"{subject} {difference}"))
    extent = "" if left.is_whole and right.is_whole else ", as far as counted"
    if has_block_code:
        return Note(rich(f"{subject} are equal{extent}."), "good")
    if _are_equal_at_every_length(pair, work):
        text = f"{subject} are equal for every $N$, because the determinants $det(I - zΛ)$ are equal."
        return Note(rich(text), "good")
    lengths = _one_or_both(str(shown_code.block.sections) for shown_code in pair)
    return Note(rich(f"{subject} are equal at $N$ = {lengths}{extent}."), "good")


def _properties(code: ShownCode, dual: ShownCode, max_weight: int | None, page: Page, work: Work) -> dict[str, Cell]:
    """Return one code's column of the table, by the rows' names. A value that is not known is None."""
    block = code.block
    enumerator = affordable_enumerator(block, max_weight, work)
    distance = enumerator.minimum_distance
    dual_distance = None
    if block.has_dual_trellis or enumerator.is_whole:  # otherwise the MacWilliams transform lacks counts
        dual_distance = enumerator_of(dual.block, max_weight, work).minimum_distance
    is_word = block.is_one_word and page.is_screen  # an export keeps the rows that programs expect
    return {
        "rate": f"{code.code.k}/{code.code.n}",
        "states": None if is_word else block.space.states,
        "free distance": None if is_word else free_distance_of(code, work),
        "dual's free distance": None if is_word else free_distance_of(dual, work),
        "termination": None if is_word else block.termination.name,
        "CRC": block.crc_name,
        "block length": enumerator.length,
        "dimension": enumerator.dimension,
        "minimum distance": distance,
        "words at that distance": enumerator.counts[distance] if distance else None,
        "orthogonal code's distance": dual_distance,
    }


def _most_states(code: ShownCode, work: Work) -> int | None:
    """Return the greatest number of states in the block's minimal trellis, or None if finding it would take long."""
    with work.time_limit(_MINIMAL_TRELLIS_SECONDS), contextlib.suppress(LongWorkError, CodeError):
        return int(code.code.q ** max(minimal_trellis_of(code.block, work).state_dimensions))
    return None


def _as_in_window(properties: dict[str, Cell], code: ShownCode, has_block_rate: bool) -> dict[str, Cell]:
    """Name the termination as the sidebar does, and add the block's own rate, on which the verdict rests."""
    shown = {}
    for name, value in properties.items():
        title = name if has_block_rate else name.replace("orthogonal code", "dual")  # of block codes, they are the same
        shown[title] = TERMINATION_NAMES[code.block.termination.name] if name == "termination" and value else value
        if name == "dimension" and has_block_rate:
            shown["block rate"] = f"{value}/{properties['block length']}"
    return shown


def _table(
    codes: Sequence[ShownCode], duals: Sequence[ShownCode], max_weight: int | None, page: Page, work: Work
) -> Table:
    """Return a column for each code, shaded where it differs from the first. An empty row is left out."""
    properties = [_properties(code, dual, max_weight, page, work) for code, dual in zip(codes, duals, strict=True)]
    if any(code.block.is_one_word for code in codes):  # the measure of size that both kinds of code have
        for by_name, code in zip(properties, codes, strict=True):
            by_name["most states, minimal trellis"] = _most_states(code, work)
    if page.is_screen:
        has_block_rate = not all(code.block.is_one_word for code in codes)  # for those it would repeat the rate
        properties = [
            _as_in_window(by_name, code, has_block_rate) for by_name, code in zip(properties, codes, strict=True)
        ]
    rows = []
    for name in properties[0]:
        values = [by_name[name] for by_name in properties]
        if any(value is not None for value in values):
            rows.append((name, *values))
    columns = [Column(plain("property"))]
    columns += [Column(code.name, owner=Owner(code.legend_name, (), code.ink)) for code in codes]
    marked = differing(rows, [(column, 1) for column in range(2, len(columns))])
    return Table(tuple(columns), rows, marked)
