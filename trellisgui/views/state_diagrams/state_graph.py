"""Draws a graph of states and branches, if possible at a size that fits its frame and keeps every label clear.

state_diagram.py says which branches to draw. This module tries arrangements of the states until edge_layout.py can
route and label all edges. An arrangement follows a *pattern* (state_patterns.py), which is scaled here, or has *levels*
of weight (weight_levels.py), or is *free* (state_layout.py). A point is a complex number x + iy in points, with y
downwards, and a size is width + i·height.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. `chosen` is what the user has selected: a state, or
a path along which the encoder may be running. The frame is the width and height that the graph may take. A split graph
has the zero state twice, as the start and the END of every error event. A band is a broad pale line under an edge,
which marks a catastrophic loop: one with zero output and nonzero input.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trellisgui.codes.trellis import Branch
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Drawing, Label, Line, Node, Shape, framed
from trellisgui.graphics.text.metrics import FONT_SIZE, width_of
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.state_diagrams.edge_layout import Edge, LabelStyle, curves_between, labelled_edges
from trellisgui.views.state_diagrams.state_layout import END, Pair, Places, free_places
from trellisgui.views.state_diagrams.weight_levels import least_weights, level_places, weight_scale
from trellisgui.views.trellises.section_parts import input_ink

BAND = Line((), "gold", 4.6, curved=True, part="catastrophic", tint=0.35)  # lies under a catastrophic loop

_ZERO_TINT = 0.24  # of the zero state, which must stand out from the grey stripes of the levels
_FEW_STATES = 9  # up to so many nodes, the text has its full size
_LONGEST_LARGE_LABEL = 30  # a wider label is set in small type, like all others of its graph
_DESCENDER = 0.1  # the share of the font size by which a letter such as y reaches below a label's bounds
_BAND_PADDING = 3 + 3j  # added to the size of a label that must keep clear of a band
_FRAME_MARGIN = 5  # added to a graph's width and to its height
_DRAWING_MARGIN = 1.5  # of that, on each side of the drawing
_ROUNDING = 0.01  # keeps a graph that just fills its frame inside it
_LEVEL_MARGIN = 10 + 6j  # round an arrangement in levels
_GROWTH = 1.15  # from one scale of a pattern to the next
_SCALES = 12  # the most scales at which a pattern is tried
_SMALLEST_SCALE = 0.55  # as a share of the natural scale, at which an edge has room for two nodes and a label
_MOST_DISTORTION = 2.2  # the ratio between a pattern's scales across and down
# These are tried as the room (across, down) that loops and labels need round the states of a pattern.
_PATTERN_MARGINS = ((5, 5), (5, 42), (5, 62), (50, 5), (72, 5), (50, 50))
_FREE_MARGIN = 10  # around a free arrangement
_FREE_MARGIN_WITH_LOOPS = 44
_FREE_TRIES = 3
_EDGE_WIDTH = 0.7
_BUNDLE_WIDTH = 1.1  # of an edge that stands for several parallel branches
_HIGHLIGHT_WIDTH = 1.7


class _LayoutProblem(NamedTuple):
    """This holds all that a layout depends on. It keys the cache, so a running encoder causes no new layout."""

    pairs: tuple[Pair, ...]  # the source and target of each edge
    label_sizes: tuple[complex, ...]
    node_size: complex
    frame: tuple[float, float]
    pattern: tuple[tuple[int, complex], ...]  # (state, place); empty for a free arrangement
    must_fit: bool
    weights: tuple[tuple[int, int], ...] = ()  # (state, weight), for an arrangement in levels
    flow: complex = 1  # the direction in which those levels follow each other

    @property
    def widest_label(self) -> float:
        return max(size.real for size in self.label_sizes)


def _spans(points: Sequence[complex]) -> tuple[float, float]:
    """Return the width and height of the smallest box around the points."""
    xs = [point.real for point in points]
    ys = [point.imag for point in points]
    return max(xs) - min(xs), max(ys) - min(ys)


def _fits_frame(places: Places, edges: Sequence[Edge], problem: _LayoutProblem) -> bool:
    """Tell whether the nodes, the middle of each curve and any labels that are placed all lie within the frame."""
    points = [place + sign * problem.node_size / 2 for place in places.values() for sign in (-1, 1)]
    for edge, size in zip(edges, problem.label_sizes, strict=True):
        points += [(a + 3 * b + 3 * c + d) / 8 for a, b, c, d in edge.pieces]  # a cubic Bézier curve at t = 1/2
        if edge.label is not None:
            points += [edge.label - size / 2, edge.label + size / 2]
    width, height = _spans(points)
    return width + _FRAME_MARGIN <= problem.frame[0] and height + _FRAME_MARGIN <= problem.frame[1]


def _scaled(pattern: Places, node_size: complex, most_across: float, most_down: float) -> Iterator[Places]:
    """Yield the pattern at growing scales. The scales across and down each stop growing at their own limit.

    The sequence ends when both have stopped, or when the pattern would be too small or too distorted.
    """
    natural = 1.6 * node_size.imag + 0.5 * node_size.real + 26  # an edge's length, with room for two nodes and a label
    for i in range(_SCALES):
        scale = natural * _GROWTH**i
        across = min(scale, most_across)
        down = min(scale, most_down)
        if min(across, down) < _SMALLEST_SCALE * natural or max(across, down) > _MOST_DISTORTION * min(across, down):
            return
        yield {state: complex(place.real * across, place.imag * down) for state, place in pattern.items()}
        if across < scale and down < scale:
            return


def _turns(problem: _LayoutProblem) -> list[complex]:
    """Return the factors by which a pattern may be turned, the best first: 1 leaves it, and i is a quarter turn.

    A split pattern is never turned, since it must run from left to right.
    """
    pattern = dict(problem.pattern)
    if END in pattern:
        return [1]
    width, height = problem.frame
    across, down = _spans(list(pattern.values()))
    if width > 1.5 * height and down > 1.2 * across:  # a tall pattern in a wide frame
        return [1j, 1]
    if len(pattern) > _FEW_STATES and width < height:  # the loops at both ends of a large pattern need the longer side
        return [1j, 1]
    return [1, 1j]


def _pattern_arrangements(problem: _LayoutProblem) -> Iterator[Places]:
    """Yield the pattern at each scale that is worth trying. To fit the frame, it may also be given a quarter turn."""
    pattern = dict(problem.pattern)
    node = problem.node_size
    if not problem.must_fit:
        yield from _scaled(pattern, node, np.inf, np.inf)
        return
    width, height = problem.frame
    for turn in _turns(problem):
        turned = {state: place * turn for state, place in pattern.items()}
        across, down = _spans(list(turned.values()))
        for margin_across, margin_down in _PATTERN_MARGINS:
            most_across = (width - node.real - margin_across - _ROUNDING) / max(across, 1e-9)
            most_down = (height - node.imag - margin_down - _ROUNDING) / max(down, 1e-9)
            yield from _scaled(turned, node, most_across, most_down)


def _free_arrangements(problem: _LayoutProblem) -> list[Places]:
    """Return a few arrangements that follow no pattern."""
    width, height = problem.frame
    has_loops = any(source == target for source, target in problem.pairs)
    margin = _FREE_MARGIN_WITH_LOOPS if has_loops else _FREE_MARGIN
    node = problem.node_size.real, problem.node_size.imag
    return free_places(problem.pairs, (width - margin, height - margin), node, problem.widest_label, _FREE_TRIES)


def _arrangements(problem: _LayoutProblem, work: Work) -> list[Places]:
    """List the arrangements to try, the best first and each only once."""
    if problem.pattern:
        distinct = dict.fromkeys(tuple(places.items()) for places in _pattern_arrangements(problem))
        return [dict(places) for places in distinct]
    if problem.weights:
        frame = complex(*problem.frame) - _LEVEL_MARGIN
        weights = dict(problem.weights)
        return level_places(problem.pairs, weights, frame, problem.node_size, problem.widest_label, problem.flow, work)
    return _free_arrangements(problem)


def _layout(problem: _LayoutProblem, work: Work) -> tuple[Places, list[Edge]] | None:
    """Return the first arrangement that works, with its edges, or None.

    A label stands either "on" its edge, in a gap, or "beside" it. A sparse graph tries "beside" first, and any other
    graph tries "on" first. Each style is tried alone before it is mixed with the other.
    """

    def fits(places: Places, edges: Sequence[Edge]) -> bool:
        return not problem.must_fit or _fits_frame(places, edges, problem)

    routed = []
    for places in _arrangements(problem, work):
        work.check()
        curves, is_clear = curves_between(problem.pairs, places, problem.node_size)
        bare_edges = [Edge((curve,)) for curve in curves]
        if is_clear and fits(places, bare_edges):
            if not problem.widest_label:
                return places, bare_edges
            routed.append((places, curves))
    style_choices: list[tuple[LabelStyle, ...]] = [("on",), ("on", "beside")]
    if routed and len(problem.pairs) <= 2 * len(routed[0][0]):  # a sparse graph has room for the textbook's style
        style_choices = [("beside",), ("beside", "on"), *style_choices]
    for styles in style_choices:
        for places, curves in routed:
            work.check()
            edges = labelled_edges(curves, problem.label_sizes, places, problem.node_size, styles)
            if edges and fits(places, edges):
                return places, edges
    return None


@dataclass(frozen=True)
class StateGraph:
    """A StateGraph has a labelled edge for each bundle of parallel branches, and the states that these join."""

    side: ShownTrellis
    bundles: Sequence[Sequence[Branch]]
    labels: Sequence[Rich]
    is_split: bool = False  # branches into the zero state end at a second node, END
    catastrophic: frozenset[Branch] = frozenset()  # the branches that get a band

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """Return the source and target of each edge."""
        pairs = []
        for branch, *_ in self.bundles:
            ends_event = self.is_split and branch.target == 0
            pairs.append((branch.source, END if ends_event else branch.target))
        return tuple(pairs)

    @cached_property
    def _nodes(self) -> set[int]:
        return {state for pair in self.pairs for state in pair}

    @cached_property
    def _is_roomy(self) -> bool:
        """Tell whether the graph is small enough for text of the full size."""
        widest_label = max(width_of(text, SMALL) for text in self.labels)
        is_sparse = len(self.bundles) <= 2 * _FEW_STATES
        return len(self._nodes) <= _FEW_STATES and is_sparse and widest_label <= _LONGEST_LARGE_LABEL

    @property
    def _name_size(self) -> float:
        return FONT_SIZE if self._is_roomy else TINY

    @property
    def _label_size(self) -> float:
        return SMALL if self._is_roomy else TINY

    def _name(self, node: int) -> Rich:
        return plain(self.side.name(_state_of(node)))

    @cached_property
    def _node_size(self) -> complex:
        """Return the size of every node: a circle for short names, and otherwise a bar with round ends."""
        font = self._name_size
        width = max(width_of(self._name(node), font) for node in self._nodes) + 0.7 * font
        widest_circle = 21 if font == FONT_SIZE else 15
        if width > widest_circle:
            return complex(width, 1.5 * font)
        diameter = max(width, 2 * font)
        return complex(diameter, diameter)

    def _label_box(self, bundle: Sequence[Branch], text: Rich) -> complex:
        """Return the size of the box, centred on a label, that must stay clear."""
        left, top, right, bottom = Label(0, 0, text, size=self._label_size).bounds
        if any(run.italic for run in text):
            bottom += _DESCENDER * self._label_size
        size = complex(right - left, 2 * max(-top, bottom))
        if text and not self.catastrophic.isdisjoint(bundle):
            return size + _BAND_PADDING
        return size

    def _problem(self, frame: tuple[float, float], pattern: Places, must_fit: bool) -> _LayoutProblem:
        sizes = tuple(map(self._label_box, self.bundles, self.labels))
        return _LayoutProblem(self.pairs, sizes, self._node_size, frame, tuple(pattern.items()), must_fit)

    def labelled(
        self, chosen: Selected, frame: tuple[float, float], pattern: Places | None, must_fit: bool, work: Work
    ) -> Drawing | None:
        """Draw the graph with its labels, in a pattern or freely. Return None if no clear layout is found.

        Unless it `must_fit`, the drawing may be larger than the frame.
        """
        layout = cached(_layout, self._problem(frame, pattern or {}, must_fit), work=work)
        if layout is None:
            return None
        margin = BAND.width / 2 if self.catastrophic else _DRAWING_MARGIN
        return framed(self._shapes(chosen, *layout), margin)

    def in_levels(self, chosen: Selected, frame: tuple[float, float], work: Work) -> Drawing | None:
        """Draw a split graph in levels of weight, rightwards, or else downwards unless the frame is wide.

        Return None if it does not fit.
        """
        weights = least_weights(self.pairs, [min(branch.weight for branch in bundle) for bundle in self.bundles])
        problem = self._problem(frame, {}, must_fit=True)._replace(weights=tuple(weights.items()))
        is_wide = frame[0] > 2 * frame[1]
        for flow in (1,) if is_wide else (1, 1j):
            if layout := cached(_layout, problem._replace(flow=flow), work=work):
                shapes = self._shapes(chosen, *layout)
                drawing = framed([*weight_scale(shapes, layout[0], weights, self._node_size, flow), *shapes])
                if drawing.width <= frame[0] and drawing.height <= frame[1]:
                    return drawing
        return None

    def unlabelled(self, chosen: Selected, pattern: Places) -> Drawing:
        """Draw the graph in a pattern without its labels, however large it comes out."""
        edge_length = 2.1 * self._node_size.real + 26  # leaves room for edges to pass between the nodes
        places = {state: place * edge_length for state, place in pattern.items()}
        curves, _ = curves_between(self.pairs, places, self._node_size)
        return framed(self._shapes(chosen, places, [Edge((curve,)) for curve in curves]))

    def _edge_lines(self, bundle: Sequence[Branch], edge: Edge, chosen: Selected) -> list[Line]:
        """Draw the pieces of one edge, with an arrowhead on the last."""
        side = self.side
        dash = side.dash(bundle)
        look = Line((), input_ink(side, dash), _EDGE_WIDTH, dash, curved=True, tag=side.branch_tag(bundle))
        if chosen.includes(bundle):
            look = replace(look, ink="accent", width=_HIGHLIGHT_WIDTH)
        elif len(bundle) > 1:
            look = replace(look, width=_BUNDLE_WIDTH)
        lines = [replace(look, points=tuple((z.real, z.imag) for z in piece)) for piece in edge.pieces]
        lines[-1] = replace(lines[-1], arrow=True)
        return lines

    def _node_shape(self, node: int, places: Places, chosen: Selected) -> Node:
        """Draw one state. The zero state is shaded in a split or partial graph, where paths start and end in it."""
        side = self.side
        state = _state_of(node)
        place = places[node]
        size = self._node_size
        name = "end" if node == END else f"state-{side.place(state)}"
        shape = Node(place.real, place.imag, size.real, size.imag, self._name(node), round=True, size=self._name_size)
        shape = replace(shape, name=name, tag=side.state_tag(state))
        if state == chosen.present:
            return replace(shape, outline="accent", fill="accent", tint=0.2)
        if state == chosen.state:
            return replace(shape, outline="accent", tint=0.2)
        if state == 0 and (self.is_split or len(places) < side.trellis.states):
            return replace(shape, fill="text", tint=_ZERO_TINT)
        return shape

    def _shapes(self, chosen: Selected, places: Places, edges: Sequence[Edge]) -> list[Shape]:
        """Draw a finished layout. From the bottom up come bands, edges, highlighted edges, labels and nodes."""
        bands = []
        lines = []
        labels = []
        for bundle, text, edge in zip(self.bundles, self.labels, edges, strict=True):
            pieces = self._edge_lines(bundle, edge, chosen)
            lines += pieces
            if not self.catastrophic.isdisjoint(bundle):
                bands += [replace(BAND, points=piece.points) for piece in pieces]
            if edge.label is not None:
                tag = self.side.branch_tag(bundle)
                labels.append(Label(edge.label.real, edge.label.imag, text, size=self._label_size, tag=tag))
        lines.sort(key=lambda line: line.ink == "accent")
        return [*bands, *lines, *labels, *(self._node_shape(node, places, chosen) for node in places)]


def _state_of(node: int) -> int:
    """Return the state that a node shows. A node has its state's number, except for END, the second zero state."""
    return 0 if node == END else node
