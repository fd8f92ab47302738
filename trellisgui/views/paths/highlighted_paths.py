"""Names the paths that are highlighted on a trellis, and writes the notes about them.

The unrolled trellis, the ring and the tree highlight two sorts of path. *Selected* paths are the one that the user has
picked, and any that were kept to compare with it. *Light* paths are the codewords or error events of lowest weight,
from analysis/light_paths.py, where one path stands for all its shifts in time. path_bands.py draws both sorts.

A *side* is the trellis of the code or of its dual. A *step* is one column of branches in the picture. It is a trellis
section, or one time unit of a section if a punctured code is drawn on its unpunctured trellis. The *key* is the
figure's legend.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import ceil

from trellisgui.analysis.light_paths import LightPath, LightPaths
from trellisgui.codes.paths import differences
from trellisgui.codes.trellis import Branch
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Note, remark, warning
from trellisgui.graphics.table import brief_markup
from trellisgui.graphics.text.rich import plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis

MOST_NAMED = 11  # light paths that can each have a band and an entry in the key

_LONGEST_INPUT = 26  # characters of an input that names a path
_CLOSING_ZEROS = 2  # zero symbols that are written after the last nonzero input of a light path


@dataclass(frozen=True)
class HighlightedPath:
    """This holds a path with the words that name it."""

    branches: dict[int, Branch]  # by time, counted in steps
    name: str  # empty if there are too many paths to name
    description: str  # its entry in the key
    part: str  # the name by which an author's edits refer to it
    is_light: bool = False
    is_current: bool = False  # it is the path that the user is working on
    is_zero_elsewhere: bool = False  # at all other times it follows the zero path
    input_start: int | None = None  # the section in which the input of its description begins, if the key must say so

    @property
    def weight(self) -> int:
        return sum(branch.weight for branch in self.branches.values())

    def branch_at(self, time: int, step: ShownTrellis) -> Branch | None:
        """Return the branch that the path takes at this time, whose trellis is `step`, or None if it has none."""
        if time in self.branches or not self.is_zero_elsewhere:
            return self.branches.get(time)
        return step.trellis.walk(0, [(0,) * step.trellis.k])[0]

    def continued_by_zeros(self) -> "HighlightedPath":
        """Return the path joined to the zero path at both ends, if it starts and ends in the zero state."""
        first = self.branches[min(self.branches)]
        last = self.branches[max(self.branches)]
        return replace(self, is_zero_elsewhere=first.source == last.target == 0)


def _by_time(side: ShownTrellis, path: Sequence[Branch], first_section: int) -> dict[int, Branch]:
    """Split a path that starts in this section into steps, and return its branches by their times."""
    return dict(enumerate(side.in_steps(path), first_section * len(side.steps)))


def _input_text(side: ShownTrellis, inputs: Sequence[Sequence[int]]) -> str:
    """Write the inputs of consecutive steps, where dots shorten a long sequence's runs of zeros and its end."""
    separator = " " if len(inputs[0]) > 1 or side.trellis.field.order > 10 else ""
    text = separator.join(map(side.trellis.spell, inputs))
    if len(text) > _LONGEST_INPUT:
        text = re.sub("0{9,}", "00…00", text)
    if len(text) > _LONGEST_INPUT:
        return text[:_LONGEST_INPUT] + "…"
    return text


def _selected_path(side: ShownTrellis, selection: Selected, name: str, number: int) -> HighlightedPath:
    """Describe a selected path by its name and weight. `number` counts the selected paths that are drawn, from 1."""
    weight = sum(branch.weight for branch in selection.path)
    branches = _by_time(side, selection.path, selection.time)
    return HighlightedPath(branches, name, f"{name}, weight {weight}", f"path/{number}")


def selected_paths(
    side: ShownTrellis,
    chosen: Selected,
    kept: Sequence[tuple[str, Selected]],
    selection: Selection,
    with_tail: bool = False,
) -> list[HighlightedPath]:
    """Return the `kept` paths, which come with their names, and then the `chosen` path if there is one.

    `selection` is the stored description from which `chosen` was found. A lone path that the user has not named is
    described by its typed input, or else by its weight. `with_tail` adds the inputs that fill the block after it.
    """
    paths = [_selected_path(side, earlier, name, number) for number, (name, earlier) in enumerate(kept, 1)]
    if not chosen.path:
        return paths
    name = selection.name or f"path {len(selection.kept) + 1}"  # kept paths that are not drawn keep their numbers
    current = _selected_path(side, chosen, name, len(kept) + 1)
    if not kept and not selection.name:
        description = f"path of weight {current.weight}"
        if selection.kind == "input":
            quoted = chosen.path if with_tail else chosen.path[: len(selection.inputs)]
            inputs = [branch.input for branch in side.in_steps(quoted)]
            description = f"path of input {_input_text(side, inputs)}"
        current = replace(current, description=description)
    return [*paths, replace(current, is_current=True)]


def visited_states(paths: Sequence[HighlightedPath]) -> list[int]:
    """Return each state that the paths pass, in the order in which they first reach it."""
    states = []
    for path in paths:
        for branch in path.branches.values():
            states += [branch.source, branch.target]
    return list(dict.fromkeys(states))


def distance_notes(paths: Sequence[HighlightedPath]) -> list[Note]:
    """Write a note with the Hamming distance of each pair of paths, or say that they share no section.

    With only two paths, the note goes into the caption.
    """
    notes = []
    for first, second in combinations(paths, 2):
        differing = differences(first.branches, second.branches)
        verdict = f"are at Hamming distance {sum(differing.values())}" if differing else "share no section"
        if len(paths) == 2:
            notes.append(Note(plain(f"The two paths {verdict}."), "remark"))
        else:
            notes.append(Note(plain(f"{first.name} and {second.name} {verdict}.")))
    return notes


def _light_input_text(side: ShownTrellis, path: LightPath) -> str:
    """Write a light path's input as in "1100…", which cannot be taken for the input of a single branch."""
    inputs = [branch.input for branch in side.in_steps(path.branches)]
    steps = max(len(inputs), (side.block.sections - path.time) * len(side.steps))
    while len(inputs) > 1 and not any(inputs[-1]):
        inputs.pop()
    k = len(inputs[0])
    zero_steps = min(ceil(_CLOSING_ZEROS / max(k, 1)), steps - len(inputs))
    inputs += [(0,) * k] * zero_steps
    text = _input_text(side, inputs)
    if len(inputs) < steps and not text.endswith("…"):
        return text + "…"
    return text


def _light_description(side: ShownTrellis, path: LightPath, light: LightPaths) -> str:
    """Describe a light path by its input. Add its start and weight where they matter.

    Its shifts are counted only if the paths stand for all the words, since only then does the caption speak of shifts.
    """
    text = f"input {_light_input_text(side, path)}"
    if start := path.branches[0].source:
        text += f" from state {side.name(start)}"
    if light.most > light.least:
        text += f", weight {path.weight}"
    if path.shifts > 1 and light.listed == light.total:
        text += f" ({path.shifts:,} shifts)"
    return text


def highlighted_light_paths(side: ShownTrellis, light: LightPaths) -> list[HighlightedPath]:
    """Return the light paths with their descriptions. If there are more than MOST_NAMED, all are left nameless."""
    paths = []
    for number, path in enumerate(light.paths, 1):
        branches = _by_time(side, path.branches, path.time)
        if len(light.paths) > MOST_NAMED:
            paths.append(HighlightedPath(branches, "", "", "paths", is_light=True))
        else:
            description = _light_description(side, path, light)
            named = HighlightedPath(branches, "path", description, f"light/{number}", is_light=True)
            paths.append(replace(named, input_start=path.time or None))
    return paths


def total_text(light: LightPaths, noun: str) -> str:
    """Write how many light paths exist, as markup such as "3 events of weights 5 to 6"."""
    if light.total > 1:
        noun += "s"
    weights = f"weight {light.least}" if light.most == light.least else f"weights {light.least} to {light.most}"
    return f"${brief_markup(light.total)}$ {noun} of {weights}"


def _highlighted_text(light: LightPaths, noun: str) -> str:
    """Write a sentence such as "The 120 codewords of weight 15 are shifts of the 3 highlighted paths".

    `light.total` words or events exist, and the paths that are drawn stand for `light.listed` of them.
    """
    if light.total == 1:
        return f"The only {noun} of weight {light.least} is highlighted."
    if light.listed != light.total:
        if len(light.paths) == 1:
            return f"The highlighted path is one of the {total_text(light, noun)}."
        return f"The highlighted paths are {len(light.paths)} of the {total_text(light, noun)}."
    subject = f"The {total_text(light, noun)}"
    if light.listed == len(light.paths):
        return f"{subject} are highlighted."
    if len(light.paths) == 1:
        return f"{subject} are shifts of the highlighted path."
    return f"{subject} are shifts of the {len(light.paths)} highlighted paths."


def light_notes(light: LightPaths, noun: str, up_to: int) -> list[Note]:
    """Say which light paths are highlighted. `up_to` is the weight that the user asked for, or 0 for the lightest."""
    notes = [remark(_highlighted_text(light, noun))]
    if len(light.paths) > MOST_NAMED:
        notes.append(remark("Where they cross, heavier paths can be traced too."))
    if 0 < up_to < light.least:
        notes.append(warning(f"No {noun} has weight {up_to} or less."))
    return notes
