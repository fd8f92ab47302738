"""Writes the symbols of a minimal trellis's branches beside their lines, where there is room.

A section of one symbol over a small field needs no labels, since each line's dash pattern tells its symbol. A *bundle*
is a set of parallel branches (see sections.py). Its label lists them all if that is short, and otherwise gives one of
them. `paths/label_places.py` finds the places. A Scene says what is shown, and a Layout says where.
"""

from typing import NamedTuple

from trellisgui.graphics.shapes.drawing import TINY, Label
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.minimal.dark_bundles import parallel_symbols
from trellisgui.views.minimal.default_cuts import MOST_CLEAR_STATES
from trellisgui.views.minimal.layout import Layout
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.sections import Section
from trellisgui.views.paths.label_places import Branchline, label_places

MOST_DASHED_SYMBOLS = 5  # a larger field has too many symbols to tell apart by dashes

_MOST_LABELS = 32  # in one section
_MOST_LISTED_SYMBOLS = 16  # in the label of a bundle that lists all its branches
_WIDEST_BESIDE = 16  # points; a wider label would seem to float beside a sloping line, so it stands in a gap
_MOST_BESIDE_A_FAN = 3  # so does a label among more lines than this from one state, where it would lie between two


class SectionLabels(NamedTuple):
    """This holds a label for each bundle of a section, and says which of them stand in a gap of their line."""

    labels: list[Label]
    is_in_gap: list[bool]
    is_shortened: bool  # each label gives only one of several parallel branches


def has_dashes(scene: Scene, section: Section) -> bool:
    """Tell whether a section has one symbol, and each of its branches a line whose dash pattern shows that.

    Over a large field the pattern tells only whether the symbol is zero. In a texture, dashes would be lost.
    """
    if len(section.inner_rows) and scene.trellis.field.order > MOST_DASHED_SYMBOLS:
        return False
    return section.last - section.first == 1 and scene.sectioned.most_states <= MOST_CLEAR_STATES


def needs_labels(scene: Scene, section: Section) -> bool:
    """Tell whether the lines of a section leave its symbols untold."""
    return not has_dashes(scene, section) or scene.trellis.field.order > MOST_DASHED_SYMBOLS


def bundle_texts(scene: Scene, section: Section) -> list[str] | None:
    """List the branches of each bundle, as in "0000, 1111", or return None if that would be too long."""
    parallel = scene.sectioned.parallel(section.first, section.last)
    if parallel > 1 and parallel * (section.last - section.first) > _MOST_LISTED_SYMBOLS:
        return None
    bundles = parallel_symbols(scene.sectioned, section).tolist()
    return [", ".join(map(scene.spell, sorted(bundle))) for bundle in bundles]


def _placed(scene: Scene, layout: Layout, section: Section, texts: list[Rich]) -> SectionLabels | None:
    """Place these labels beside their lines, or else in gaps of the lines. Return None if neither works."""
    before = scene.sectioned.states(section.first)
    after = scene.sectioned.states(section.last)
    starts = [layout.state_y(source, before) for source in section.sources.tolist()]
    ends = [layout.state_y(target, after) for target in section.targets.tolist()]
    origin = layout.depth_x(section.first)
    direction = 1
    if before < after:  # labels are placed near the lines' starts, so lines that fan out are taken backwards
        starts, ends = ends, starts
        origin = layout.depth_x(section.last)
        direction = -1
    widths = [width_of(text, TINY) for text in texts]
    lines = tuple(map(Branchline, starts, ends, widths))
    is_narrow = max(widths) <= _WIDEST_BESIDE and len(lines) <= _MOST_BESIDE_A_FAN * min(before, after)
    for uses_gaps in (not is_narrow, is_narrow):
        if places := label_places(lines, layout.depth_x(section.last - section.first), uses_gaps):
            centres, is_in_gap = zip(*(places[index] for index in range(len(lines))), strict=True)
            labels = [
                Label(origin + direction * x, y, text, size=TINY) for (x, y), text in zip(centres, texts, strict=True)
            ]
            return SectionLabels(labels, list(is_in_gap), is_shortened=False)
    return None


def section_labels(scene: Scene, layout: Layout, section: Section) -> SectionLabels | None:
    """Return the labels of a section, or None if it needs none or has no room for them."""
    if not needs_labels(scene, section) or len(section.sources) > _MOST_LABELS:
        return None
    if scene.sectioned.most_states > MOST_CLEAR_STATES:
        return None
    texts = bundle_texts(scene, section)
    if texts and (placed := _placed(scene, layout, section, list(map(plain, texts)))):
        return placed
    if not len(section.inner_rows):
        return None
    placed = _placed(scene, layout, section, [plain(scene.spell(symbols)) for symbols in section.symbols.tolist()])
    return placed._replace(is_shortened=True) if placed else None
