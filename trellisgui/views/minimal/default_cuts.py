"""Decides whether a minimal trellis is small enough to draw, and chooses its sections if the user has not.

The *cuts* are the depths that bound the sections, and a *bundle* is a set of parallel branches, which is drawn as one
line (see sections.py). Longer sections hide the depths with the most states. So the Golay code, which has 512 states at
some depths, is drawn in three sections of 8 symbols with 64 states between them.
"""

from collections.abc import Sequence

from trellisgui.analysis.minimal_trellis import MinimalTrellis
from trellisgui.views.minimal.sections import SectionedTrellis

MOST_CLEAR_STATES = 81  # up to this many, each state has a dot and each line can be followed

LONGEST_DRAWN = 256  # symbols
_MOST_STATES = 1024  # past MOST_CLEAR_STATES, the lines merge into a texture
_MOST_BUNDLES = 6000  # in all sections together
_MOST_SECTIONS = 64
_MOST_CLEAR_SECTIONS = 32
_MOST_IN_ENCODER = 24  # fewer for a convolutional code, since its encoder's own sections serve it well
_MOST_CLEAR_BUNDLES = 1024  # in one section
_FEWEST_SECTIONS = 3  # two sections would show nothing but the number of states between them


def can_be_drawn(sectioned: SectionedTrellis) -> bool:
    """Tell whether the trellis can be drawn with these cuts, if only as a texture."""
    if sectioned.trellis.length > LONGEST_DRAWN or len(sectioned.cuts) > _MOST_SECTIONS + 1:
        return False
    return sectioned.most_states <= _MOST_STATES and sum(sectioned.bundle_counts) <= _MOST_BUNDLES


def _is_clear(sectioned: SectionedTrellis, most_sections: int) -> bool:
    """Tell whether the single states and lines of a trellis can be made out."""
    if len(sectioned.cuts) > most_sections + 1:
        return False
    return sectioned.most_states <= MOST_CLEAR_STATES and max(sectioned.bundle_counts) <= _MOST_CLEAR_BUNDLES


def _section_lengths(length: int, encoder_section: int | None) -> list[int]:
    """Return the numbers of symbols in a section that are worth trying, the least first."""
    if encoder_section:
        return [1, encoder_section]
    return list(range(1, -(-length // _FEWEST_SECTIONS) + 1))


def default_cuts(trellises: Sequence[MinimalTrellis], encoder_section: int | None) -> tuple[int, ...]:
    """Return the cuts for trellises of one length that stand together, such as those of a code and its dual.

    Every depth is a cut if that gives a clear picture, or if nothing can be drawn. Otherwise clear pictures go before
    textures, equal sections before unequal ones, more parallel subtrellises before fewer, and then few lines before
    many. `encoder_section` is the number of symbols that a convolutional encoder sends at a time, or None.
    """
    length = trellises[0].length
    every_depth = tuple(range(length + 1))
    if length > LONGEST_DRAWN:
        return every_depth
    most_sections = _MOST_IN_ENCODER if encoder_section else _MOST_CLEAR_SECTIONS
    ranked = []
    for symbols in _section_lengths(length, encoder_section):
        cuts = (*range(0, length, symbols), length)
        sectioned = [SectionedTrellis(trellis, cuts) for trellis in trellises]
        if all(map(can_be_drawn, sectioned)):
            is_clear = all(_is_clear(each, most_sections) for each in sectioned)
            if is_clear and symbols == 1:
                return cuts
            first = sectioned[0]
            ranked.append((not is_clear, length % symbols != 0, -first.subtrellises, sum(first.bundle_counts), cuts))
    return min(ranked)[-1] if ranked else every_depth
