"""Draw the branches and the highlighted paths in the picture of the Viterbi algorithm.

A survivor is blue, and a discarded branch is grey and crossed out. The dashes of both show the input, which
for a block code is the code symbol. Its trellis changes from step to step, so the steps to come are faint. While the
algorithm is running, a former survivor, whose path has died since, is pale. The decoded path, and at the end the
sent one, are bands under the branches. A shape's `part` is the name by which an author's edits refer to it.

A strip is a run of steps that is drawn in one row, and its scene says how far the algorithm has come. The scene has
metrics only for few states. Among many, just the survivors are drawn, as hairlines. A tint is the strength of a colour,
from 0 to 1. Lengths are in points.

The scene's `now` is the time up to which the metrics are known, and `traced` counts the steps that the traceback has
covered. A link is a pair of states that a branch joins, and a Decision says whether one branch survives.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trellisgui.graphics.shapes.drawing import Label, Line, Point, Shape
from trellisgui.graphics.text.rich import plain
from trellisgui.views.decoding.viterbi_layout import Strip
from trellisgui.views.decoding.viterbi_marks import Places, along, around_label, cross, places_in
from trellisgui.views.decoding.viterbi_scene import Decision, ViterbiScene
from trellisgui.views.decoding.viterbi_sizes import FEW_LINES

_FINEST = 0.58  # the least factor by which the widths and lengths below shrink where a step has many lines
# So many are drawn as a background among many states, by whether the trellis is minimal. They show its outline then.
_MOST_FORMER_SURVIVORS = {False: 2600, True: 8000}
_BACKGROUND_WIDTH = 0.15
_SURVIVOR_WIDTH = 0.9
_DISCARDED_WIDTH = 0.45
_MERGING_WIDTH = 0.25  # of the survivors of many states
_DECODED_WIDTH = 4.2
_SENT_WIDTH = 7.0  # wider, so that it shows beside the decoded path, in black and white too
_CROSS_ARM = 2.1  # from the centre of a cross to each tip


def _scale(scene: ViterbiScene) -> float:
    """Return the factor that makes the lines finer where many of them pass between the nodes."""
    if not scene.has_metrics:  # the bands must show through the thicket of survivors
        return 1
    return max(_FINEST, min(1, math.sqrt(FEW_LINES / scene.rows.most_links)))


def cross_arm(scene: ViterbiScene) -> float:
    return _CROSS_ARM * _scale(scene)


def line_styles(scene: ViterbiScene) -> dict[str, Line]:
    """Return a line without points in each style of the picture, by its part. The legend shows these too."""
    scale = _scale(scene)
    lines = [
        Line((), "muted", _DISCARDED_WIDTH * scale, part="dropped", tint=0.7),
        Line((), "muted", _DISCARDED_WIDTH * scale, part="ahead", tint=0.45),
        Line((), "gold", _DECODED_WIDTH * scale, part="decoded", tint=0.36),
        Line((), "green", _SENT_WIDTH * scale, part="sent", tint=0.16),
    ]
    if scene.has_metrics:
        lines.append(Line((), "blue", _SURVIVOR_WIDTH * scale, part="survivors"))
        lines.append(Line((), "blue", _SURVIVOR_WIDTH * scale, part="abandoned", tint=0.4))
    else:
        lines.append(Line((), "blue", _MERGING_WIDTH, part="survivors"))
        lines.append(Line((), "faint", _BACKGROUND_WIDTH, part="abandoned"))
    return {line.part: line for line in lines}


def has_sent_band(scene: ViterbiScene) -> bool:
    """Tell whether the finished picture shows the sent path, as it does if that is known and was not decoded."""
    return scene.run.sent is not None and scene.run.sent_states != scene.run.history.states


def bands(strip: Strip) -> Iterator[Line]:
    """Draw the decoded path as far as it is traced back, and at the end the sent path if that is another."""
    scene = strip.scene
    styles = line_styles(scene)
    if scene.is_finished and has_sent_band(scene):
        yield replace(styles["sent"], points=_path_points(strip, scene.run.sent_states, 0))
    if points := _path_points(strip, scene.run.history.states, scene.steps - scene.traced):
        yield replace(styles["decoded"], points=points)


def _path_points(strip: Strip, states: Sequence[int], start: int) -> tuple[Point, ...]:
    """Return the corners of a path from the time `start` on, as far as it is in the strip and has been reached."""
    steps = range(max(start, strip.steps.start), min(strip.scene.now, strip.steps.stop))
    points = [point for step in steps for point in strip.ends(step, states[step], states[step + 1])]
    return tuple(dict.fromkeys(points))


def branches(strip: Strip) -> list[Shape]:
    """Draw the branches up to now, with the survivors above the others, and the crosses and labels above all."""
    if not strip.scene.has_metrics:
        return [*_former_survivors(strip), *_merging_survivors(strip)]
    scene = strip.scene
    places = (
        places_in(strip, cross_arm(strip.scene)) if scene.has_discarded else dict.fromkeys(strip.steps, Places({}, {}))
    )
    surviving = scene.run.history.ancestors(scene.now, min(scene.now, strip.steps.start))
    shapes: list[Shape] = [*_branches_ahead(strip)]
    for step in range(strip.steps.start, min(scene.now, strip.steps.stop)):
        for decision in scene.decisions(step):
            if decision.survives or strip.has_discarded:
                has_died = scene.has_pale_branches and decision.target not in surviving[step + 1]
                line = _branch_line(strip, step, decision, has_died)
                shapes += with_marks(strip, step, decision, line, places[step])
    # Shapes are painted in the order of their layers. The survivors have layer 2.
    layers = {"ahead": 0, "dropped": 0, "abandoned": 1, "crosses": 3, "label": 3}
    return sorted(shapes, key=lambda shape: layers.get(shape.part.partition("/")[0], 2))


def has_branches_ahead(scene: ViterbiScene) -> bool:
    """Tell whether the steps that the algorithm has not reached are drawn, as they are for a small minimal trellis."""
    return scene.trellis.is_minimal and scene.has_discarded


def _branches_ahead(strip: Strip) -> Iterator[Line]:
    """Draw the branches of the steps to come faintly, if the picture has them. Nothing shows which will survive."""
    scene = strip.scene
    if not has_branches_ahead(scene):
        return
    style = line_styles(scene)["ahead"]
    for step in range(max(scene.now, strip.steps.start), strip.steps.stop):
        for source, target, branch, _ in sorted(scene.decisions(step)):
            yield replace(style, points=strip.ends(step, source, target), dash=scene.dash(step, target, branch))


def survivor_part(dash: int) -> str:
    """Return the name of the survivors with this dash pattern."""
    return f"survivors/input-{dash}" if dash else "survivors"


def _branch_line(strip: Strip, step: int, decision: Decision, has_died: bool) -> Line:
    """Draw a branch in the style that shows its input and what became of it."""
    ends = strip.ends(step, decision.source, decision.target)
    dash = strip.scene.dash(step, decision.target, decision.branch)
    styles = line_styles(strip.scene)
    if not decision.survives:
        return replace(styles["dropped"], points=ends, dash=dash)
    if has_died:
        return replace(styles["abandoned"], points=ends, dash=dash)
    return replace(styles["survivors"], points=ends, dash=dash, part=survivor_part(dash))


def with_marks(strip: Strip, step: int, decision: Decision, line: Line, places: Places) -> list[Shape]:
    """Return a branch's line, broken for its label if it has one, and crossed out if it is discarded."""
    link = (decision.source, decision.target)
    ends = strip.ends(step, *link)
    shapes: list[Shape] = [line]
    if link in places.labels:
        text = strip.scene.label(decision.target, decision.branch, step)
        size = strip.sizes.label_size
        pieces = around_label(ends, places.labels[link], text, size)
        shapes = [replace(line, points=piece) for piece in pieces]
        x, y = along(ends, places.labels[link])
        part = f"label/{decision.source}/{decision.target}/at-{step}"
        shapes.append(Label(x, y, plain(text), ink="text" if decision.survives else "muted", size=size, part=part))
    if not decision.survives and strip.has_crosses:
        (x0, y0), (x1, y1) = ends
        shapes += cross(along(ends, places.crosses[link]), math.atan2(y1 - y0, x1 - x0), cross_arm(strip.scene))
    return shapes


def merging_time(strip: Strip) -> int:
    """Return the time whose survivors are drawn where states are many: now, or the start of the tail if earlier.

    At the end of a zero tail only one survivor is left, which would not show how the survivors merge.
    """
    scene = strip.scene
    return min(scene.now, scene.steps - scene.run.frame.tail)


def has_background(scene: ViterbiScene) -> bool:
    """Tell whether a picture of many states has every node's survivor as a background, which is a blur if too dense."""
    nodes = scene.run.frame.steps * sum(map(scene.trellis.state_count, range(scene.trellis.period)))
    return not scene.has_metrics and nodes <= _MOST_FORMER_SURVIVORS[scene.trellis.is_minimal]


def _former_survivors(strip: Strip) -> Iterator[Line]:
    """Draw the survivor of every node faintly, if the picture has that background."""
    history = strip.scene.run.history
    if not has_background(strip.scene):
        return
    style = line_styles(strip.scene)["abandoned"]
    for step in range(strip.steps.start, min(strip.scene.now, strip.steps.stop)):
        survivors = history.comparison(step).survivors
        for target, metric in enumerate(history.metrics[step + 1].tolist()):
            if metric < math.inf:
                source = history.trellis.tables(step).sources[target, survivors[target]]
                yield replace(style, points=strip.ends(step, source, target))


def _merging_survivors(strip: Strip) -> Iterator[Line]:
    """Draw the paths that survive now, and those that survived until the tail began."""
    history = strip.scene.run.history
    now = strip.scene.now
    style = line_styles(strip.scene)["survivors"]
    surviving = history.ancestors(now, min(strip.steps.start, now))
    before_tail = history.ancestors(merging_time(strip), min(strip.steps.start, merging_time(strip)))
    for step in range(strip.steps.start, min(now, strip.steps.stop)):
        survivors = history.comparison(step).survivors
        for target in sorted({*surviving[step + 1], *before_tail.get(step + 1, ())}):
            source = history.trellis.tables(step).sources[target, survivors[target]]
            yield replace(style, points=strip.ends(step, source, target))
