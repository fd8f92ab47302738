"""A table of measured error rates, as spreadsheets and scripts save it."""

import csv
import math
import re
import unicodedata
from typing import Literal, NamedTuple

from trellisgui.errors import CodeError, excerpt

MAX_ROWS = 2000

_BIT = re.compile(r"(?i)(?<![a-z])(?:ber|ser|p_?b|bit)(?![a-z])")
_BLOCK = re.compile(r"(?i)(?<![a-z])(?:[fpwc]er|bler|block|frame|packet|word)(?![a-z])")
_CHANNEL = re.compile(r"(?i)e_?b ?/?_?n|snr|\bdb\b")
_COUNT = re.compile(r"(?i)errors\b|frames|blocks|bits|trials|time|seconds")


class RateColumn(NamedTuple):
    title: str
    error: Literal["block", "bit"] | None  # where the title tells
    points: tuple[tuple[float, float], ...]


class RateTable(NamedTuple):
    first_title: str
    columns: list[RateColumn]
    skipped: list[str]  # sentences


def _number(cell: str) -> float | None:
    text = cell.strip().replace("−", "-").replace(",", ".")
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _rows(text: str) -> list[list[str]]:
    lines = [line for line in text.splitlines() if line.strip(' \t,;"') and not re.match(r"\s*(?:[#%]|sep=)", line)]
    if len(lines) > MAX_ROWS:
        raise CodeError(f"The table has {len(lines):,} lines. Give up to {MAX_ROWS:,}.")
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    delimiter = next((mark for mark in "\t;|," if 2 * sum(mark in line for line in bare) > len(bare)), None)
    try:
        return (
            list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
            if delimiter
            else [*map(str.split, lines)]
        )
    except csv.Error as error:
        raise CodeError(f"This is no table of numbers: {error}.") from None


def _channel_first(rows: list[list[str]]) -> list[list[str]]:
    """A column that is headed Eb/N₀ holds the channel, wherever it stands."""
    for row in rows[:10]:
        places = [i for i, cell in enumerate(row) if _CHANNEL.search(cell) and not _names_errors(cell)]
        if places and any(map(_names_errors, row)):
            first = next((i for i in places if re.search("(?i)e_?b", row[i])), places[0])
            return [[each[first], *each[:first], *each[first + 1 :]] if len(each) > first else each for each in rows]
    return rows


def _names_errors(cell: str) -> bool:
    return bool(_BIT.search(cell) or _BLOCK.search(cell))


def read_rate_table(text: str) -> RateTable:
    """The first column is the channel's Eb/N₀ or probability, and each other one a curve.

    >>> read_rate_table("dB;BER\\n1,5;2E-3").columns
    [RateColumn(title='BER', error='bit', points=((1.5, 0.002),))]
    """
    rows = _channel_first([row for row in _rows(unicodedata.normalize("NFKC", text)) if row])
    is_data = [len(row) > 1 and _number(row[0]) is not None for row in rows]
    if not any(is_data):
        raise CodeError("No row of numbers was found. Put Eb/N₀ or the probability first, and error rates beside it.")
    top = is_data.index(True)
    above = [i for i in range(top) if len(rows[i]) > 1 and _number(rows[i][1]) is None]
    heading = next((i for i in reversed(above) if any(map(_names_errors, rows[i]))), above[-1] if above else None)
    titles = [] if heading is None else [cell.strip() for cell in rows[heading]]
    data = [[_number(cell) for cell in row] for row, is_used in zip(rows, is_data, strict=True) if is_used]
    skipped = [
        f"The line {excerpt(' '.join(row))} is skipped."
        for i, row in enumerate(rows)
        if not is_data[i] and i != heading
    ][:3]
    columns = []
    for place in range(1, max(map(len, data))):
        title = titles[place] if place < len(titles) else ""
        name = excerpt(title) if title else str(place + 1)
        cells = [(row[0], row[place]) for row in data if place < len(row)]
        pairs = [(x, y) for x, y in cells if x is not None and y is not None]
        points = tuple(sorted((x, y) for x, y in pairs if y))
        if pairs and (_COUNT.search(title) or not points or not all(0 < y <= 1 for _, y in points)):
            skipped.append(f"Column {name} holds no error rates, and is skipped.")
        elif points:
            if len(points) < len(data):
                skipped.append(
                    f"Column {name} has zeros or cells without a number: {len(data) - len(points)} left out."
                )
            columns.append(
                RateColumn(title, "bit" if _BIT.search(title) else "block" if _BLOCK.search(title) else None, points)
            )
    if not columns:
        raise CodeError("No column holds error rates, which lie above 0 and up to 1.")
    return RateTable(titles[0] if titles else "", columns, skipped)
