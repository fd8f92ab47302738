"""Build the view "Words removed by the CRC".

An outer CRC keeps only those words of the terminated convolutional code, the inner code, whose inputs pass it. A good
CRC removes all the lightest ones, and so raises the minimum distance. The view counts the inner code's light words,
those of low weight, and says how many of each weight are removed and kept. It can also list them by their inputs.
Inputs that are shifts of one another in time form a pattern, which gets one row.

The builder is given the user's codes and settings as a `Document`, and returns a `Sheet`: a plot, a table and notes. A
block is the terminated code together with its CRC. Its frame says where the message, the CRC and the tail lie in it.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.analysis.crc_words import inner_patterns
from trellisgui.analysis.light_plans import inner_words, listing_limit
from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Rule
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark, warning
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.enumerators import enumerator_of, lightest_weight
from trellisgui.views.common.links import InnerWords
from trellisgui.views.common.options import Option
from trellisgui.views.common.shown_codes import ShownCode, shown_codes
from trellisgui.views.common.weight_charts import weight_axis, weights_series, with_stems

REMOVED = Option(
    "removed",
    "List",
    "The light words counted by weight, or their inputs one by one",
    {"counts": "By weight", "inputs": "By input"},
    "counts",
    is_counted=True,
    is_prominent=True,
)

_MOST_INPUTS = 400  # rows of the table by input
_WEIGHTS_PAST_DISTANCE = 4  # this many weights above the minimum distance are shown, unless the user sets a maximum
_AXIS_FOOT = -0.2  # the logarithmic axis begins at 10 to this power, so that a count of 1 stands clear of its foot


def removal_sheet(document: Document, _page: Page, work: Work) -> Sheet:
    """Plot and tabulate the light words of the current code before and after its CRC."""
    (shown_code,) = shown_codes(document, side="code")
    block = document.block
    distance = lightest_weight(block, work) or 0
    limit = _heaviest_shown(document, distance, work)
    inner = _inner_counts(block, limit, work)
    kept = enumerator_of(block, limit, work).counts
    notes = [_verdict(block, inner, distance)]
    if document.max_weight is None and limit < block.length:
        notes.append(remark(f"Weights above {limit} are left out."))
    if block.crc and REMOVED.of(document) == "inputs":
        table, heaviest_listed = _table_by_input(block, limit, work)
        notes.append(Note(plain(f"The inputs are listed up to weight {heaviest_listed}.")))
    else:
        table = _table_by_weight(shown_code, inner, kept)
    title = "Numbers of light codewords, before and after the CRC," if block.crc else "Numbers of light codewords"
    return Sheet(_chart(shown_code, inner, kept, distance), table, tuple(notes), title=plain(title))


def _heaviest_shown(document: Document, distance: int, work: Work) -> int:
    """Return the user's maximum weight, or else the minimum distance plus a margin, which is cut if listing is slow."""
    block = document.block
    if document.max_weight is not None:
        return min(document.max_weight, block.length)
    limit = distance + _WEIGHTS_PAST_DISTANCE
    if block.crc:
        limit = max(distance, min(limit, listing_limit(block.frame(), work)))
    return min(limit, block.length)


def _inner_counts(block: BlockCode, limit: int, work: Work) -> list[int]:
    """Count, by weight up to the limit, the words from which the CRC chooses."""
    if block.crc and len(set(block.code.row_degrees)) > 1 and block.termination.end == "zero":
        # With a CRC every input has a tail as long as the longest register. The zero-tail subcode lets a shorter
        # register's input go on for longer, so it has more words, and the paths must be listed instead.
        paths = inner_words(block.frame(), limit, work).counts.tolist()
        paths_per_word = paths[0] + 1  # each word has as many paths as the zero word; the list omits the zero path
        return [1, *(count // paths_per_word for count in paths[1:])]
    return list(enumerator_of(block.inner, limit, work).counts)


def _verdict(block: BlockCode, inner: Sequence[int], distance: int) -> Note:
    """Say how many inner words are lighter than the minimum distance with the CRC, and so are removed.

    If there are none, or the counts stop short of that distance, only the distance is stated.
    """
    if not block.crc:
        return warning("This code has no CRC. Add one beside the termination, or find one in the Search tab.")
    lighter = sum(inner[1:distance])
    if lighter and distance < len(inner):
        return Note(plain(f"The CRC {block.crc_name} removes all {lighter:,} nonzero words lighter than {distance}."))
    return Note(plain(f"The minimum distance is {distance}."))


def _table_by_weight(shown_code: ShownCode, inner: Sequence[int], kept: Sequence[int]) -> Table:
    """Return a row for each nonzero weight at which the inner code has words."""
    columns = (
        Column(math_text("w")),
        Column(plain("inner code")),
        Column(plain("removed")),
        Column(plain("kept"), "Click a count to see these words", shown_code.words),
    )
    return Table(columns, [(w, count, count - kept[w], kept[w]) for w, count in enumerate(inner) if w and count])


def _table_by_input(block: BlockCode, limit: int, work: Work) -> tuple[Table, int]:
    """Return a table of the lightest input patterns, and the weight up to which it lists them.

    A pattern's last cell is shaded if some shift of it passes the CRC.
    """
    patterns, heaviest_listed = inner_patterns(block, limit, _MOST_INPUTS, work)
    columns = (
        Column(math_text("w")),
        Column(plain("input")),
        Column(plain("shifts"), "The places in the block at which this input gives a word of this weight"),
        Column(plain("removed")),
        Column(plain("kept")),
    )
    rows = [(weight, inputs, shifts, shifts - passing, passing) for weight, inputs, shifts, passing in patterns]
    marked = frozenset((row, len(columns) - 1) for row, pattern in enumerate(patterns) if pattern.passing)
    return Table(columns, rows, marked), heaviest_listed


def _chart(shown_code: ShownCode, inner: Sequence[int], kept: Sequence[int], distance: int) -> Chart:
    """Plot the inner code's counts as hollow marks and those that are kept as stems, with a line at d_min."""
    after = with_stems(weights_series(shown_code, kept[1:], shown_code.words, first_weight=1))
    series = [after]
    if crc_name := shown_code.block.crc_name:
        before = weights_series(shown_code, inner[1:], InnerWords(shown_code.words), first_weight=1)
        series = [
            replace(before, key="inner", name=plain("without the CRC"), short_name=(), ink="muted", hollow=True),
            replace(after, name=plain(f"with the CRC {crc_name}"), short_name=()),
        ]
    rules = []
    if 0 < distance < len(kept):
        label = math_text(f"d_{{min}} = {distance}")
        if crc_name:
            label += plain(" with the CRC")
        rules.append(Rule("minimum-distance", distance, label, ink=shown_code.ink))
    x_axis = weight_axis("w", series)
    y_axis = Axis(rich("codewords $A_w$"), logarithmic=True, low=_AXIS_FOOT)
    return Chart(x_axis, y_axis, tuple(series), tuple(rules))
