"""This module tells a block code's constant matrix from rows that hold a convolutional encoder's taps."""

from collections.abc import Sequence


def may_be_taps(rows: Sequence[Sequence[int]]) -> bool:
    """Tell whether rows of bits are plausible as the taps of a convolutional encoder, one output in each row.

    The generators of a useful encoder mostly have both their first and their last tap. A block code's matrix shows
    itself by an identity matrix at one end, or by columns that all differ, as in Hamming and Reed–Muller codes.
    """
    height = len(rows)
    width = len(rows[0])
    if width <= 2:
        return False
    if height >= width:  # as a generator it would leave no redundancy
        return True
    columns = list(zip(*rows, strict=True))
    identity = [tuple(int(i == j) for i in range(height)) for j in range(height)]
    if identity in (columns[:height], columns[-height:]):
        return False
    if height > 2 and width > height + 1 and len(set(columns)) == width:
        return False
    return 2 * sum(row[0] and row[-1] for row in rows) >= height
