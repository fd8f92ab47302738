"""The state diagram."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.diagrams.encoder import running_circuit
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, one_side
from trellisgui.figures.drawing import SMALL, Label, Line, Node, Point, Shape, framed, on_curve, stacked
from trellisgui.figures.geometry import box_to_boxes, box_to_segments, point_to_segments, segments
from trellisgui.figures.metrics import width_of
from trellisgui.figures.sheet import Note, Page, Sheet, hint, omission
from trellisgui.figures.text import plain

MAX_STATES = 64
MAX_LABELLED = 40  # edges
_NEIGHBOURHOOD = 9

# Where each symbol of a binary register moves a state. Reversing a state then mirrors it top to bottom, and
# complementing it turns it half round.
_STEPS: dict[int, list[complex]] = {
    1: [1.1],
    2: [0.85 - 0.62j, 0.85 + 0.62j],
    3: [0.8 - 0.72j, 0.92, 0.8 + 0.72j],
    4: [0.55 - 0.95j, 1.5 - 0.42j, 1.5 + 0.42j, 0.55 + 0.95j],
}


def _point(z: complex) -> Point:
    return z.real, z.imag


def _places(side: ShownTrellis, states: Sequence[int]) -> dict[int, complex]:
    """In units of about one edge."""
    trellis = side.trellis
    if trellis.fan == 2 == trellis.field.order and len(states) == trellis.states and trellis.memory in _STEPS:
        # The dual trellis has other names for the same graph, so a state is placed by the inputs that lead to it.
        steps = _STEPS[trellis.memory]
        histories = [(0, 0)]
        for _ in steps:
            leaving = {
                s: sorted(trellis.branches([s]), key=lambda b: _distance_home(side, b.target)) for s, _ in histories
            }
            histories = [(b.target, 2 * past + i) for s, past in histories for i, b in enumerate(leaving[s])]
        places = {state: sum((step for j, step in enumerate(steps) if past >> j & 1), 0j) for state, past in histories}
        if len(places) == len(states):
            return places
    radius = 0.55 if len(states) < 3 else max(0.72, 0.15 * len(states) ** 0.95)
    return {state: -radius * cmath.exp(2j * math.pi * i / len(states)) for i, state in enumerate(states)}


def _distance_home(side: ShownTrellis, state: int) -> int:
    reached, steps = {state}, 0
    while 0 not in reached:
        reached, steps = {branch.target for branch in side.trellis.branches(list(reached))}, steps + 1
    return steps


def _loop(centre: complex, radius: float, outward: complex, size: float) -> tuple[Point, ...]:
    first, last = (outward * cmath.exp(1j * angle) for angle in (-0.5, 0.5))
    return tuple(
        _point(centre + z) for z in (first * radius, first * (radius + size), last * (radius + size), last * radius)
    )


def _arc(start: complex, end: complex, radius: float, bend: float) -> tuple[Point, ...]:
    """From rim to rim, leaving and arriving at an angle of `bend` to the straight line."""
    along = (end - start) / abs(end - start)
    leaving, arriving = along * cmath.exp(-1j * bend), -along * cmath.exp(1j * bend)
    first, last = start + leaving * radius, end + arriving * radius
    reach = abs(last - first) / 3
    return _point(first), _point(first + leaving * reach), _point(last + arriving * reach), _point(last)


def _edges(
    side: ShownTrellis,
    bundles: Sequence[Sequence[Branch]],
    centres: dict[int, complex],
    radius: float,
    chosen: Selected,
) -> list[Line]:
    pairs, lines = [(bundle[0].source, bundle[0].target) for bundle in bundles], []
    middle = sum(centres.values()) / len(centres)
    for i, (bundle, (source, target)) in enumerate(zip(bundles, pairs, strict=True)):
        rank, twins, start = pairs[:i].count(pairs[i]), pairs.count(pairs[i]), centres[source]
        if source == target:
            outward = (start - middle) / abs(start - middle) if abs(start - middle) > 1 else -1
            turn = (rank - (twins - 1) / 2) * (2 * math.pi / twins if len(centres) == 1 else 1.25)
            points = _loop(start, radius, outward * cmath.exp(1j * turn), 26)
        else:
            has_return = (target, source) in pairs
            bend = 0.3 + 0.42 * rank if has_return else (rank - (twins - 1) / 2) * 0.6
            others = [centre for state, centre in centres.items() if state not in (source, target)]
            for extra in (0, 0.22, -0.22, 0.4, -0.4, 0.6, -0.6) if len(centres) <= 16 else (0,):
                points = _arc(start, centres[target], radius, bend + (abs(extra) if has_return else extra))
                pieces, _ = segments([Line(points, curved=True)])
                if len(centres) > 16 or all(
                    point_to_segments(z.real, z.imag, pieces).min() > radius + 5 for z in others
                ):
                    break
        is_chosen = chosen.includes(bundle)
        width = 1.7 if is_chosen else 1.1 if len(bundle) > 1 else 0.7
        lines.append(
            Line(
                points,
                "accent" if is_chosen else side.ink,
                width,
                side.dash(bundle),
                True,
                True,
                side.branch_tag(bundle),
            )
        )
    return lines


def _labels(lines: Sequence[Line], texts: Sequence[Label], nodes: Sequence[Node]) -> list[Label] | None:
    """Each label beside its edge and clearly farther from every other. None if the picture is too tight."""
    pieces, owners = segments(lines)
    boxes, labels = [node.bounds for node in nodes], []
    centre = sum(complex(node.x, node.y) for node in nodes) / len(nodes)
    for i, (line, text) in enumerate(zip(lines, texts, strict=True)):
        others, (left, top, right, bottom) = pieces[np.array(owners) != i], text.bounds
        best: tuple[float, Label] | None = None
        for t in (0.5 + sign * step / 25 for step in range(11) for sign in (-1, 1)[: step + 1]):
            here, ahead = (complex(*on_curve(line.points, u)) for u in (t, t + 0.01))
            normal = 1j * (ahead - here) / abs(ahead - here)
            bulge = here - (complex(*line.points[0]) + complex(*line.points[-1])) / 2
            outward = bulge if abs((bulge / normal).real) > 1 else here - centre
            for direction in (normal, -normal) if (outward / normal).real > 0 else (-normal, normal):
                offset = abs(direction.real) * (right - left) / 2 + abs(direction.imag) * (bottom - top) / 2 + 1.2
                label = replace(text, x=(here + direction * offset).real, y=(here + direction * offset).imag)
                clearance = min(
                    box_to_segments(label.bounds, others).min(initial=9) - 2.8,
                    box_to_boxes(label.bounds, np.array(boxes)).min() - 1.5,
                )
                if clearance > 0 and (best is None or min(clearance, 2.5) > best[0] + 0.3):
                    best = min(clearance, 2.5), label
            if best and best[0] > 2:
                break
        if best is None:
            return None
        labels.append(best[1])
        boxes.append(best[1].bounds)
    return labels


def _neighbourhood(side: ShownTrellis) -> dict[int, complex]:
    """The states nearest to the first one of the window, in columns by their distance from it."""
    columns = [[side.place(min(side.first_state, side.trellis.states - 1))]]
    while (room := _NEIGHBOURHOOD - sum(map(len, columns))) and columns[-1]:
        targets = dict.fromkeys(branch.target for branch in side.branches(columns[-1]))
        fresh = [state for state in targets if not any(state in column for column in columns)]
        if len(fresh) > room and len(columns) > 1:
            break
        columns.append(fresh[:room])
    height = 0.5 * max(map(len, columns))
    return {
        s: complex(1.2 * x, height * ((i + 0.5) / len(c) - 0.5)) for x, c in enumerate(columns) for i, s in enumerate(c)
    }


def states_sheet(document: Document, page: Page, work: Work) -> Sheet:
    side, notes = one_side(document), tuple[Note, ...]()
    trellis, chosen = side.trellis, selected(document, side, work, one_section=True)
    is_whole = trellis.states <= MAX_STATES and trellis.states * min(trellis.fan, trellis.states) <= 300
    visited = list(dict.fromkeys(state for branch in chosen.path for state in (branch.source, branch.target)))
    follows_path = not is_whole and bool(visited)
    if is_whole or follows_path:
        places = _places(side, side.window(MAX_STATES) if is_whole else visited[:MAX_STATES])
    else:
        places = _neighbourhood(side)
    states = list(places)
    if side.state_names == "digits" and len(side.name(0)) > 8:
        side = replace(side, state_names="numbers")
        notes += (omission("States are numbered, since their digits would not fit."),)
    bundles = side.bundles([branch for branch in side.branches(states) if branch.target in states], 4)
    radius = max(9.0, max(width_of(plain(side.name(state))) for state in states) / 2 + 3.5)
    texts = [Label(0, 0, side.label(bundle), size=SMALL, tag=side.branch_tag(bundle)) for bundle in bundles]
    labels = None
    wants_labels = any(text.text for text in texts)
    for unit in (4.2 * radius + 26) * 1.12 ** np.arange(16):
        work.check()
        centres = {state: place * float(unit) for state, place in places.items()}
        lines = _edges(side, bundles, centres, radius, chosen)
        nodes = [
            Node(
                z.real,
                z.imag,
                2 * radius,
                2 * radius,
                plain(side.name(s)),
                True,
                "accent" if s in (chosen.state, chosen.present) else "text",
                "accent" if s == chosen.present else None,
                0.2,
                name=f"state-{side.place(s)}",
                tag=side.state_tag(s),
            )
            for s, z in centres.items()
        ]
        if not wants_labels or len(bundles) > MAX_LABELLED or (labels := _labels(lines, texts, nodes)):
            break
    shapes: list[Shape] = [*sorted(lines, key=lambda line: line.ink == "accent"), *nodes, *(labels or ())]
    drawing = framed(shapes)
    if key := side.key(bundles, side.ink):
        drawing = stacked([drawing, key], 5)
    if not is_whole:
        which = "those on the path" if follows_path else f"those nearest to {side.name(states[0])}"
        notes += (omission(f"Only {len(states)} of the {side.size} states are drawn: {which}."),)
    if wants_labels and not labels:
        notes += (omission("There are too many edges to label."), hint("Point at one to read it."))
    aside = running_circuit(side, chosen) if page.is_screen else None
    figure = page.arranged([(drawing, side.symbol)])
    return Sheet(figure, notes=chosen.notes + notes, aside=aside, steps=chosen.steps, run=len(chosen.path))
