"""Says how the user has arranged a minimal trellis: the order of the symbols, and their grouping into sections.

Both belong to the view alone. The code that is counted and decoded keeps its own order, until the user adopts
the new one. They are stored as two options of the view, each a list of numbers in a text, which hold for every listed
code whose length they fit. A Document is the record of the user's codes and settings.

A user counts the symbols from 1, and the program from 0. Depth j lies after the first j symbols.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.codes.code import validated
from trellisgui.document.document import Document
from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.options import ListOption

_MAX_REORDERED = 100_000  # symbols; no longer code has a generator that fits in memory
_LONGEST_QUOTED = 90  # characters of an order that a caption still quotes
_SHORTEST_RUN = 4  # so many consecutive places are written as a range, such as 5-8


def _entries(text: str) -> list[str]:
    """Split a list at its commas or blanks. It may stand in brackets."""
    return re.sub(r"\s*-\s*", "-", text).strip().strip("[]()").replace(",", " ").split()


def read_order(text: str, length: int) -> tuple[int, ...]:
    """Read an order such as "1-4,7,6,5", and return the places counted from 0.

    The text must name each place once. It counts from 1, unless it holds a 0. A range may run downwards.
    """
    runs = []
    for entry in _entries(text):
        ends = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", entry)
        if not ends:
            raise CodeError(f"The order lists places, such as 1,3,2,4-7, and {excerpt(entry)} is not one.")
        first = int(ends[1])
        last = int(ends[2] or first)
        step = 1 if first <= last else -1
        runs.append(range(first, last + step, step))
    if (count := sum(map(len, runs))) != length:
        raise CodeError(f"The order must name each of the code's {length:,} symbols once, but it names {count:,}.")
    if length > _MAX_REORDERED:
        raise CodeError(f"Up to {_MAX_REORDERED:,} symbols can be reordered. Choose a smaller N.")
    places = [place for run in runs for place in run]
    lowest = min(*places, 1)
    if missing := set(range(lowest, lowest + length)) - set(places):
        raise CodeError(f"The order must name each of the code's {length:,} symbols once, but it lacks {min(missing)}.")
    return tuple(place - lowest for place in places)


def order_text(order: Sequence[int]) -> str:
    """Write an order as `read_order` reads it. The code's own order is written as an empty text."""
    if all(place == position for position, place in enumerate(order)):
        return ""
    entries = []
    for _, pairs in groupby(enumerate(order), key=lambda pair: pair[1] - pair[0]):
        run = [str(place + 1) for _, place in pairs]
        entries += [f"{run[0]}-{run[-1]}"] if len(run) >= _SHORTEST_RUN else run
    return ",".join(entries)


def _read_lengths(text: str, length: int) -> list[int]:
    """Read the number of symbols in each section, such as "8,8,8", or one number that holds for them all."""
    entries = _entries(text)
    if not entries or not all(re.fullmatch("0*[1-9][0-9]{0,8}", entry) for entry in entries):
        raise CodeError(f"Sections are given by their numbers of symbols, such as 2 or 8,8,8, not {excerpt(text)}.")
    lengths = [int(entry) for entry in entries]
    total = sum(lengths)
    if total > length or (len(lengths) > 1 and total < length):
        raise CodeError(f"These sections hold {total:,} symbols, but the code has {length:,}.")
    return lengths


def read_cuts(text: str, length: int) -> tuple[int, ...]:
    """Return the depths that bound these sections. If one number holds for all, the last section may be shorter."""
    lengths = _read_lengths(text, length)
    if len(lengths) == 1:
        return (*range(0, length, lengths[0]), length)
    return tuple(accumulate(lengths, initial=0))


def _lengths_text(lengths: Sequence[int]) -> str:
    """Write the sections' numbers of symbols, as one number if that says the same."""
    if set(lengths[:-1]) <= {lengths[0]} and lengths[-1] <= lengths[0]:
        return str(lengths[0])
    return ",".join(map(str, lengths))


ORDER = ListOption(
    "symbol_order",
    "Order",
    "The symbols' places in the order in which to draw them, such as 1,3,2,4-7; the code itself stays as it is",
    own_flag="--order",
    empty_means="the code's own",
    standard_text=lambda text, length: order_text(read_order(text, length)),
)
SECTIONS = ListOption(
    "section_lengths",
    "Sections",
    "How many symbols each section holds: one number for all, such as 2, or a list, such as 8,8,8",
    own_flag="--sections",
    empty_means="automatic",
    standard_text=lambda text, length: _lengths_text(_read_lengths(text, length)),
)
ARRANGEMENT_OPTIONS = (SECTIONS, ORDER)


@dataclass(frozen=True)
class Arrangement:
    """An Arrangement is an order of a code's symbols, with their grouping into sections."""

    order: tuple[int, ...]  # column j of the picture shows the code's symbol order[j]
    cuts: tuple[int, ...] | None  # the depths that bound sections, from 0 to n; None if the user chose none

    @property
    def is_reordered(self) -> bool:
        return self.order != tuple(range(len(self.order)))

    def applied_to(self, trellis: MinimalTrellis) -> MinimalTrellis:
        """Return the minimal trellis for this order, given the one for the code's own."""
        return trellis.reordered(self.order) if self.is_reordered else trellis


def arrangement_of(document: Document, trellis: MinimalTrellis) -> Arrangement:
    """Return the document's arrangement of a trellis. An option that does not fit its length is left out."""
    length = trellis.length
    order = ORDER.for_length(document, length)
    sections = SECTIONS.for_length(document, length)
    return Arrangement(
        read_order(order, length) if order else tuple(range(length)),
        read_cuts(sections, length) if sections else None,
    )


def with_cuts(document: Document, cuts: Sequence[int]) -> Document:
    """Let these depths, which rise from 0 to n, bound the sections."""
    return SECTIONS.set(document, _lengths_text([last - first for first, last in pairwise(cuts)]))


def with_boundary_toggled(document: Document, cuts: Sequence[int], depth: int) -> Document:
    """Join the two sections that meet at this depth, or split the one that holds it.

    `cuts` bound the sections in the picture. The document's own come first, since a quick click finds an old picture.
    """
    length = document.block.length
    if cuts[-1] != length:  # the picture is still that of another code
        return document
    if chosen := SECTIONS.of(document):
        cuts = read_cuts(chosen, length)
    return with_cuts(document, sorted(set(cuts) ^ {depth}))


def _order_of(document: Document) -> list[int]:
    """Return the order in which the current code's symbols are drawn."""
    length = document.block.length
    text = ORDER.of(document)
    return list(read_order(text, length) if text else range(length))


def with_column_moved(document: Document, column: int, destination: int) -> Document:
    """Take the symbol out of one column of the picture and put it into another. Those between them close up."""
    order = _order_of(document)
    order.insert(destination, order.pop(column))
    return ORDER.set(document, order_text(order))


def can_adopt_order(document: Document) -> bool:
    """Tell whether the code in the drawn order can be entered as a code: it is one word of a plain block code."""
    return document.code.is_block and document.sections == 1 and document.block.keeps_every_path


def with_order_adopted(document: Document) -> Document:
    """Permute the columns of the block code's generator into the drawn order, which so becomes the code's own."""
    code = document.code.blocked()  # without its punctured columns
    order = _order_of(document)
    generator = tuple(tuple(row[place] for place in order) for row in code.generator)
    inverted = tuple(column for column, place in enumerate(order) if place in code.inverted)
    return ORDER.set(document.with_code(validated(replace(code, generator=generator, inverted=inverted))), "")


def order_notes(arrangement: Arrangement, whose: Rich = ()) -> list[Note]:
    """Say that the symbols are reordered, and how if that is short. `whose` names the codes, if it is not all."""
    if not arrangement.is_reordered:
        return []
    places = order_text(arrangement.order).replace(",", ", ").replace("-", "–")
    how = f"in the order {places}" if len(places) <= _LONGEST_QUOTED else "in another order than the code's own"
    subject = plain("The symbols of ") + whose if whose else plain("The symbols")
    return [Note(subject + plain(f" are taken {how}."), "remark")]
