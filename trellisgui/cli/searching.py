"""This module computes the report of the command `search`: the best codes, CRCs or puncturing patterns.

A question says what is sought (see `search/question.py`). The Document holds the code that the command line named, with
its N, termination and CRC as its `block`. A Report holds the result as a table and as JSON data, with notes.
`mother(code)` is the code without its puncturing pattern.
"""

import math
from argparse import Namespace

from trellisgui.algebra.integers import decimal
from trellisgui.cli.loading import with_dual_flag
from trellisgui.cli.reports import Report
from trellisgui.codes.mother import mother
from trellisgui.codes.termination import termination_named
from trellisgui.codes.writing import write_matrix, write_pattern
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.text.rich import as_text
from trellisgui.search.question import (
    BestCodes,
    BestCrcs,
    BestPatterns,
    Method,
    Neighbours,
    Question,
    RankedCode,
    Search,
)
from trellisgui.search.running import finished
from trellisgui.views.search.ranking import ranked_table, search_notes, size_and_cost

_DEFAULT_SECONDS = 60  # for a random or local search, which may never end by itself


def _question(document: Document | None, arguments: Namespace) -> Question:
    """Return what the command line asks to search for. There is no document for `search codes`, which takes no code."""
    has_length = arguments.sections or (document and document.block.crc_name)  # a CRC only makes sense in a block
    if arguments.what in ("codes", "neighbours") and not has_length and arguments.termination:
        raise CodeError("--termination needs -N here. Without it, codes are ranked by their free spectrum.")
    if document is None:
        k, n = arguments.rate  # `arguments.cells` is the encoder's memory
        termination = termination_named(arguments.termination or "tail-biting")
        return BestCodes(arguments.field or 2, n, k, arguments.cells, arguments.sections, termination)
    code = with_dual_flag(document, arguments).code
    block = document.block
    if arguments.what == "crc":
        return BestCrcs(code, block.sections, block.termination, arguments.degree)
    if arguments.what == "neighbours":
        return Neighbours(code, block.sections, block.termination, block.linear.crc) if has_length else Neighbours(code)
    if arguments.compatible and not code.puncture:
        raise CodeError("--compatible needs a code that is punctured already. Give its pattern with --puncture.")
    return BestPatterns(code if arguments.compatible else mother(code), arguments.period, arguments.sent)


def _as_data(found: RankedCode) -> dict[str, object]:
    """Return one result under its JSON keys. Its rank is minus the distance, followed by the counts."""
    return {
        "generator": write_matrix(found.code),
        "puncture": found.code.puncture and write_pattern(found.code.puncture),
        "crc": found.crc and found.crc.hexadecimal,
        "distance": -found.rank[0],
        "counts": [str(count) for count in found.rank[1:]],
    }


def search_report(document: Document | None, arguments: Namespace, work: Work) -> Report:
    """Run the search, and return its report.

    If an exhaustive search would take hours or exceed the memory budget, it is refused, unless the user has chosen a
    method or a time limit.
    """
    question = _question(document, arguments)
    method: Method = arguments.method or "exhaustive"
    size, is_too_large = size_and_cost(question, work.budget)  # `size` is prose that counts the candidates
    if is_too_large and not (arguments.method or arguments.seconds):
        raise CodeError(f"There are {size} Choose with --method.")
    if arguments.seed is not None and method == "exhaustive":
        raise CodeError("--seed belongs to --method random or local.")
    seconds = arguments.seconds or (math.inf if method == "exhaustive" else _DEFAULT_SECONDS)
    search = finished(Search(question, method, arguments.seed or 0, arguments.keep), work, seconds)
    data = {
        "exhaustive": search.is_finished,
        "tried": search.tried,
        "candidates": decimal(search.size),
        "results": [_as_data(found) for found in search.best],
    }
    notes = tuple(as_text(note.text) for note in search_notes(search))
    return Report("search", ranked_table(search, is_printed=arguments.format == "latex"), data, notes)
