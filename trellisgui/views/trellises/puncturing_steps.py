"""Groups the steps of a puncturing period that look alike, so that a picture or a table shows each group once.

A step is one time unit of the unpunctured mother code. Two steps look alike if they delete the same outputs.

A side is the trellis of the code or of its dual, with the user's names and order of states. A step's mask has a 1 for
each output that it sends.
"""

from collections.abc import Sequence

from trellisgui.codes.trellis import Symbols
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.shown_trellis import ShownTrellis

_MOST_LISTED_STEPS = 12  # in a title; a longer list would be wider than the trellis


def alike_steps(side: ShownTrellis) -> list[list[int]]:
    """Group the steps of a period, numbered from 0, by the outputs that they send. Without puncturing this is [[0]]."""
    groups: dict[Symbols, list[int]] = {}
    for number, step in enumerate(side.steps):
        groups.setdefault(step.mask, []).append(number)
    return list(groups.values())


def steps_title(steps: Sequence[int]) -> Rich:
    """Write a group's title, such as "steps 1, 3". The reader counts from 1."""
    if len(steps) > _MOST_LISTED_STEPS:
        return plain(f"steps {steps[0] + 1}, {steps[1] + 1} and {len(steps) - 2} more")
    noun = "steps" if len(steps) > 1 else "step"
    return plain(f"{noun} {', '.join(str(step + 1) for step in steps)}")
