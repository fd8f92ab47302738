"""Finds which bundles of a minimal trellis are drawn dark, when the picture stresses some codewords over the others.

The stressed words are those of one weight, those through one state, or those that the first few rows span. A *bundle*
is a set of parallel branches, and a state's *place* is its position from the top (see sections.py). A Scene holds the
trellis and says what is stressed.
"""

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra import linear
from trellisgui.algebra.field import Matrix
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.sections import Section, SectionedTrellis

Flags = NDArray[np.bool_]

_MOST_BRANCHES = 2**16  # in a section whose branches are listed one by one, parallel ones included


def can_list_branches(sectioned: SectionedTrellis) -> bool:
    """Tell whether `parallel_symbols` may be called for every section."""
    return all(sectioned.branches(section.first, section.last) <= _MOST_BRANCHES for section in sectioned.sections)


def parallel_symbols(sectioned: SectionedTrellis, section: Section) -> Matrix:
    """Return the symbols of every branch of a section, indexed by [bundle, branch within it, symbol]."""
    field = sectioned.trellis.field
    differences = linear.span(field, sectioned.trellis.rows[section.inner_rows, section.first : section.last])
    return field.add(section.symbols[:, None], differences[None])


def _on_words_of_weight(sectioned: SectionedTrellis, weight: int) -> list[Flags]:
    """Mark the bundles that lie on a codeword of this weight, by one pass forwards and one backwards.

    A set of weights is held as the bits of an integer. `reached` has the weights of the paths from the start to each
    state. `wanted` has the weights with which a path must arrive at each state, if it is to end with the right one.
    """
    sections = sectioned.sections
    bundles = []  # for each section, the source, target and set of weights of each bundle
    for section in sections:
        weights = np.count_nonzero(parallel_symbols(sectioned, section), axis=2).tolist()
        bundles.append(list(zip(section.sources.tolist(), section.targets.tolist(), map(set, weights), strict=True)))
    reached = {depth: [0] * sectioned.states(depth) for depth in sectioned.cuts}
    reached[0] = [1]
    for section, listed in zip(sections, bundles, strict=True):
        for source, target, weights in listed:
            for added in weights:
                reached[section.last][target] |= reached[section.first][source] << added
    wanted = {depth: [0] * sectioned.states(depth) for depth in sectioned.cuts}
    wanted[sectioned.cuts[-1]] = [1 << weight]
    flags = []
    for section, listed in zip(sections[::-1], bundles[::-1], strict=True):
        is_used = []
        for source, target, weights in listed:
            before = 0
            for added in weights:
                before |= wanted[section.last][target] >> added
            wanted[section.first][source] |= before
            is_used.append(bool(before & reached[section.first][source]))
        flags.append(np.array(is_used))
    return flags[::-1]


def _through_state(sectioned: SectionedTrellis, depth: int, place: int) -> list[Flags]:
    """Mark the bundles on the paths through a state: those that agree with it in the rows that they share."""
    rows = sectioned.state_rows(depth)
    digits = np.array(np.unravel_index(place, (sectioned.trellis.field.order,) * len(rows)))
    flags = []
    for section in sectioned.sections:
        is_shared = np.isin(rows, sectioned.trellis.rows_meeting(section.first, section.last))
        flags.append((section.coefficients[:, rows[is_shared]] == digits[is_shared]).all(axis=1))
    return flags


def dark_bundles(scene: Scene) -> tuple[list[Flags], str]:
    """Return for each section which of its bundles are dark, and the legend's words for the others."""
    sectioned = scene.sectioned
    if scene.state:
        return _through_state(sectioned, *scene.state), "on no path through the state"
    if scene.weight is not None and can_list_branches(sectioned):
        return _on_words_of_weight(sectioned, scene.weight), f"on no word of weight {scene.weight}"
    return [
        np.count_nonzero(section.coefficients[:, scene.dark_rows :], axis=1) == 0 for section in sectioned.sections
    ], ""
