"""Builds the view of a search: a table of its best results, with notes on how many of the candidates it tried.

A Search (see `search/question.py`) holds a question, its progress and its best results so far. The question asks for
the best encoders of a given rate and size, the best CRCs or puncturing patterns for a code, or the best of its
neighbours, which differ from it in one or two coefficients. The method is exhaustive, random or local; a local search
makes climbs, each of which improves one starting candidate by small changes.

Each result has a rank, the tuple (−d, c₀, c₁, ...), where d is its distance and c_i its count at the weight d + i. The
least rank is the best. For a code that is terminated, at N = `question.sections`, the counts are the numbers A_w of
codewords. Otherwise they are B_w, the total input weight of the error events of weight w. The table's column "rank" is
something else: the result's place in the order, from 1.

The window and the command `search` use the same table and sentences. `search_sheet` gathers them into a Sheet, which is
what a view shows. It reads the Document, which holds the search and the user's list of codes. The current code is the
one in that list which is being edited.
"""

from dataclasses import replace
from math import log10

from trellisgui.codes.code import Code
from trellisgui.codes.writing import write_pattern
from trellisgui.computing.work import Work, duration
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, hint, warning
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.notation.recognition import library_name
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.notation.writers import write_octal
from trellisgui.search.encoders import is_reversible
from trellisgui.search.question import BestCodes, BestCrcs, BestPatterns, Neighbours, Question, RankedCode, Search
from trellisgui.search.running import methods_for, whole_space
from trellisgui.typography import with_superscripts
from trellisgui.views.search.title import search_title
from trellisgui.views.search.trying import ResultLink, is_listed, is_result

TOO_LONG = 3600  # seconds; if an exhaustive search would take longer, another method is offered first
_MOST_PRINTED_DEGREE = 7  # a CRC of higher degree is printed in hexadecimal only, to save width
_MAX_SPELLED_COUNT = 10**15  # from here on, a number of candidates is given as a power of ten


def answers_question(search: Search, asked: Question) -> bool:
    """Tell whether a search's results answer the question that is now asked.

    Patterns and neighbours are sought for the current code. The user can try a result, which makes that the current
    code. Such a change alone does not make the results out of date.
    """
    question = search.question
    if isinstance(question, BestCodes | BestCrcs) or isinstance(asked, BestCodes | BestCrcs):
        return asked == question
    if any(result.code == asked.code for result in search.best):
        asked = replace(asked, code=question.code)
    return asked == question


def _count(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 pattern" or "1,024 encoders"."""
    if number == 1:
        return f"1 {noun}"
    if number < _MAX_SPELLED_COUNT:
        return f"{number:,} {noun}s"
    return with_superscripts(f"≈ 10^{round(log10(number))}") + f" {noun}s"


def _candidate_noun(question: Question) -> str:
    """Return what one candidate of this question is called."""
    if isinstance(question, BestCrcs):
        return "CRC"
    if isinstance(question, BestPatterns):
        return "pattern"
    return "encoder"


def coverage(search: Search) -> Note:
    """Return a note that says how many candidates were tried, and so whether the first result is proved the best."""
    question = search.question
    noun = _candidate_noun(question)
    if search.is_finished and isinstance(question, Neighbours):
        neighbours = search.tried - 1  # the code itself is a candidate too
        return Note(plain(f"All {_count(neighbours, 'neighbour')} were tried; other codes may be better."))
    if search.is_finished:
        if isinstance(question, BestCodes):
            noun = "feedforward encoder"
        return Note(plain(f"Exhaustive, over {_count(search.size, noun)}: none is better than the first."), "good")
    if not search.tried:
        return Note(plain("No candidate has been ranked yet."), "omission")
    if search.method == "local":
        climbs = _count(search.parts, "climb")  # a part is one batch of a search's work, and here one climb
        progress = f"{climbs} with seed {search.seed} made {search.tried:,} tries, with repeats, among"
    elif search.method == "random":
        progress = f"seed {search.seed} drew {search.tried:,} of"
    else:
        progress = f"the search has tried {search.tried:,} of"
    return Note(plain(f"Not exhaustive, so no proof: {progress} {_count(search.size, noun)}."), "omission")


def size_and_cost(question: Question, budget: float) -> tuple[str, bool]:
    """Describe a search before it runs, given the bytes of computer memory that it may use.

    Return a sentence on its size and estimated time, and whether it is too large to be exhaustive.
    """
    space = whole_space(question)
    cost = space.cost()
    size = _count(space.size, _candidate_noun(question))
    if question.sections:
        size += f" at N = {question.sections}"
    if cost.seconds < TOO_LONG and cost.memory <= budget:
        return f"{size}; about {duration(cost.seconds)}, by an estimate.", False
    if cost.memory > budget:
        sentence = f"{size}: trying all would take more memory than the budget."
    else:
        sentence = f"{size}: trying all would take about {duration(cost.seconds)}, by an estimate."
    if other_methods := " or ".join(methods_for(question)[1:]):  # the first method is the exhaustive one
        sentence += f" A {other_methods} search tries some."
    return sentence, True


def _taps_text(code: Code) -> str:
    """Write each generator's coefficients, D⁰ first, padded with zeros to the degree of its row."""
    rows = []
    for row, degree in zip(code.generator, code.row_degrees, strict=True):
        padded = [(*taps, *[0] * (degree + 1 - len(taps))) for taps in row]
        rows.append(", ".join(write_symbols(taps, code.q) for taps in padded))
    return "; ".join(rows)


def _naming_cells(question: Question, result: RankedCode, is_printed: bool) -> dict[str, Cell]:
    """Return the cells that say which CRC, pattern or encoder a result is, by the titles of their columns."""
    if result.crc and isinstance(question, BestCrcs):
        cells: dict[str, Cell] = {"CRC": result.crc.hexadecimal}
        if not is_printed or result.crc.degree <= _MOST_PRINTED_DEGREE:
            cells["polynomial"] = with_superscripts(result.crc.terms)
        return cells
    if isinstance(question, BestPatterns):
        return {"pattern": write_pattern(result.code.puncture or ())}
    if result.code.q == 2:
        return {"octal": write_octal(result.code, "matlab")}
    return {"taps": _taps_text(result.code)}


def _rank_columns(question: Question) -> list[Column]:
    """Return the columns for the distance, and for the counts from that weight on."""
    if question.sections:
        distance, symbol, tip = "d_{min}", "A", "Codewords of this weight"
    else:
        distance, symbol, tip = "d_{free}", "B", "The input weights of the events of this weight, in sum"
    later = [Column(math_text(f"{symbol}_{{d+{excess}}}"), tip) for excess in range(1, question.terms)]
    return [Column(math_text(distance)), Column(math_text(f"{symbol}_d"), tip), *later]


def ranked_table(search: Search, is_printed: bool = False) -> Table:
    """Return the table of results, best first. Results that tie have the same number in the column "rank".

    A printed table leaves that column out, since the order says enough and the width of a page is scarce.
    """
    ranks = [result.rank for result in search.best]
    titles: list[str] = []
    rows = []
    for result in search.best:
        cells = _naming_cells(search.question, result, is_printed)
        if not is_printed:
            cells = {"rank": ranks.index(result.rank) + 1, **cells}
        if not titles:
            titles = list(cells)
        rows.append((*cells.values(), -result.rank[0], *result.rank[1:]))
    naming_columns = [Column(plain(title)) for title in titles]
    return Table((*naming_columns, *_rank_columns(search.question)), rows)


def _conventions(search: Search) -> list[str]:
    """Return the sentences that a reader needs to interpret the table: its order, its notation and what it merges."""
    question = search.question
    sentences = [f"Ranked by distance, and then by the {question.terms} counts shown."]
    if isinstance(question, BestPatterns):
        # A section is one period of the pattern, and the mother encoder is the encoder before puncturing.
        sentences.append(
            "Events end where a period does, so from twice the distance on the counts depend on its start."
        )
        sentences.append("Inputs are the mother encoder's.")
        if not question.code.puncture and search.method == "exhaustive":
            sentences.append("Of a pattern's rotations one is listed.")
    elif isinstance(question, BestCrcs):
        sentences.append("The hexadecimal form includes the leading term.")
    elif search.best:
        sentences.append(f"D⁰ is each generator's {'top bit' if search.best[0].code.q == 2 else 'first tap'}.")
    if isinstance(question, BestCodes):
        reverse = " or in time's direction" if is_reversible(question) else ""
        sentences.append(f"Codes that differ only in the order of outputs{reverse} are listed once.")
    return sentences


def search_notes(search: Search) -> tuple[Note, ...]:
    """Return the notes under the table. The verdict comes first, since a narrow window shows only that."""
    question = search.question
    verdicts = [coverage(search)]
    if search.is_finished and not search.best:
        verdicts = [
            warning("No candidate is fit: each is catastrophic or not minimal, or its block code lacks a dimension.")
        ]
    elif search.is_finished and isinstance(question, Neighbours) and _is_unbeaten(question.code, search):
        verdicts.append(Note(plain("None of them is better than the code itself.")))
    if search.best and (name := _known_name(search, search.best[0])):
        verdicts.append(Note(plain(f"The first is the library's code {name}.")))
    return *verdicts, Note(search_title(question)), *(Note(plain(text)) for text in _conventions(search))


def _known_name(search: Search, result: RankedCode) -> str:
    """Return the name under which the library has this result, or an empty text."""
    return library_name(result.code, result.crc if isinstance(search.question, BestCrcs) else None)


def _with_known_names(table: Table, search: Search) -> Table:
    """Add a column with the library's names of the results, if it has any of them."""
    names = [_known_name(search, result) for result in search.best]
    if not any(names):
        return table
    column = Column(plain("known as"), "The same code in the library, up to changes that keep all weights")
    return Table((*table.columns, column), [(*row, name) for row, name in zip(table.rows, names, strict=True)])


def _is_unbeaten(code: Code, search: Search) -> bool:
    """Tell whether this code is among the results, and ties with the first."""
    return any(result.code == code and result.rank <= search.best[0].rank for result in search.best)


def search_sheet(document: Document, page: Page, _work: Work) -> Sheet:
    """Build the view from the search that the document holds. It never runs a search itself."""
    search = document.search
    if not search:
        if page.is_screen:
            return Sheet(notes=(Note(rich("Choose what to look for, and press Search. The best so far appear here.")),))
        no_search = warning("This document holds no search. Run one in the window, or with the command search.")
        return Sheet(table=Table((Column(plain("rank")),), []), notes=(no_search,))
    table = ranked_table(search, is_printed=not page.is_screen)
    notes = search_notes(search)
    if not page.is_screen:
        return Sheet(table=table, notes=notes)
    table = _clickable(_with_known_names(table, search), document, search)
    return Sheet(table=table, notes=(*notes, hint("Click a row to try it.")))


def _clickable(table: Table, document: Document, search: Search) -> Table:
    """Return the table with its links, and with the current code's row marked.

    A click on a row makes its result the current code. A click in a new last column adds it to the list of codes.
    """
    try_link = ResultLink(adds_to_list=False, best=search.best)
    add_link = ResultLink(adds_to_list=True, best=search.best)
    columns = [column._replace(link=try_link) for column in table.columns]
    columns.append(Column(plain("list"), "Add this result to the list of codes, to compare it", add_link))
    marks = ["added" if is_listed(document, search, result) else "+ add" for result in search.best]
    rows = [(*row, mark) for row, mark in zip(table.rows, marks, strict=True)]
    chosen = frozenset(row for row, result in enumerate(search.best) if is_result(document.block, search, result))
    return Table(tuple(columns), rows, is_linked_by_row=True, chosen=chosen)
