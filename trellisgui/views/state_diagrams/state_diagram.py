"""Builds the view "State diagram": a trellis section with its two columns of states made one.

The diagram is whole where it can be read. Otherwise it shows only the selected path, a catastrophic loop, the lightest
error events, or the branches near one state. transfer_function.py uses the same painter for its split diagram, and
state_graph.py does the drawing. Lengths are in points.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. A side is the trellis of the code or of its dual, with the
user's names and order of states. The fan is the number of branches that leave a state, qᵏ. `chosen` is what the user
has selected: a state, or a path along which the encoder may be running. An edge is an arrow, which stands for a bundle
of parallel branches. An error event is a path that leaves the zero state and returns to it once. A pattern is a fixed,
symmetric arrangement of the states, and a free arrangement is found by optimization. `is_asked` means that the user
chose this form. The form is the option that asks for every state, for light (low-weight) events, or for "auto".
Levels are an arrangement of the states by the least weight with which each is reached.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.analysis.light_paths import LightPaths
from trellisgui.codes.minimal import reduction
from trellisgui.codes.paths import silent_loop
from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Line, stacked
from trellisgui.graphics.shapes.legend_entries import sample
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark, warning
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import UP_TO, form
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import ShownTrellis, one_side
from trellisgui.views.paths.highlighted_paths import total_text
from trellisgui.views.paths.unrolled_contents import find_light_paths
from trellisgui.views.state_diagrams.catastrophic_loops import catastrophic_branches
from trellisgui.views.state_diagrams.state_graph import BAND, StateGraph
from trellisgui.views.state_diagrams.state_layout import Places
from trellisgui.views.state_diagrams.state_patterns import is_shift_register, plain_pattern, split_pattern
from trellisgui.views.trellises.notation_remarks import notation_remarks
from trellisgui.views.trellises.section_parts import input_ink
from trellisgui.views.trellises.side_picture import MAIN_SHARE, aside_for

STATES_FORM = form("states_form", {"whole": "Every state", "events": "Light events"})

MAX_STATES = 64
MAX_LABELLED = 40  # edges

_MAX_EDGES = 300  # of a whole graph that was asked for
_MAX_FREE_EDGES = 56  # of a graph that is laid out freely, without a pattern
_MOST_UNASKED_EDGES = 36  # of events that the user has not asked for; more are hard to follow
_ZOOMED_SIZES = (1.2, 1.45, 2, 4)  # multiples of a pane's size that are tried if a pattern does not fit
_FEW_FREE_EDGES = 10  # of events that can be followed even without levels
_ONE_BY_ONE = 8  # fewer paths than this are dropped singly when they do not fit, and more in larger steps
_FEWEST_EVENTS = 3  # fewer make too bare a picture, so heavier ones are added unless the user chose the weight
_MOST_EXTRA_WEIGHT = 3  # of those heavier events
_FEW_EDGES = 8  # a graph with no more is drawn whole even if it overflows the page
_MOST_APART = 4  # if more branches leave a state, parallel ones share an edge
_NEARBY_FAN = 8  # branches that are followed from each state, in a picture of one state's surroundings
_NEARBY_BRANCHES = 16  # in all of such a picture
_LONGEST_NAME = 8  # digits of a state that fit in its node
_KEY_HEIGHT = 26.0  # kept for the legend under the graph


class Diagram(NamedTuple):
    """This holds a drawn graph, and the notes that say what it leaves out."""

    drawing: Drawing
    graph: StateGraph
    notes: Sequence[Note] = ()
    is_whole: bool = False


def _drawn_events(light: LightPaths, count: int) -> str:
    """Name the first `count` of the light events in markup, such as "5 of the 11 error events of weight 10"."""
    if light.total == 1:
        return f"the one error event of weight {light.least}"
    if count == light.total:
        return f"the {total_text(light, 'error event')}"
    return f"{count} of the {total_text(light, 'error event')}"


class DiagramPainter:
    """A DiagramPainter draws the graph of a trellis, or a part of it, within a frame of (width, height).

    `label` writes the text for a bundle of parallel branches. If the diagram `is_split`, the zero state appears twice,
    as the start and the end of every event, and its zero branch to itself is left out.
    """

    def __init__(
        self,
        side: ShownTrellis,
        chosen: Selected,
        frame: tuple[float, float],
        label: Callable[[Sequence[Branch]], Rich],
        is_split: bool,
        work: Work,
    ) -> None:
        self._side = side
        self._chosen = chosen
        self._frame = frame
        self._label = label
        self._is_split = is_split
        self._work = work

    def _graph(self, bundles: list[list[Branch]], is_split: bool) -> StateGraph:
        """Return the graph of these bundles, with their labels and any catastrophic loops among them."""
        labels = [self._label(bundle) for bundle in bundles]
        catastrophic = catastrophic_branches(branch for bundle in bundles for branch in bundle)
        return StateGraph(self._side, bundles, labels, is_split, catastrophic)

    def _drawable(self, branches: Sequence[Branch]) -> list[Branch]:
        """Return the branches, except in a split diagram the one that stays in the zero state with a zero input."""
        return [branch for branch in branches if not self._is_split or branch.source or any(branch.input)]

    def _labelled_whole(self, graph: StateGraph, pattern: Places, is_asked: bool, can_zoom: bool) -> Drawing | None:
        """Return the first layout of a whole graph in which all labels are clear, or None."""
        width, height = self._frame
        # Each attempt is a frame, a pattern or None for a free arrangement, and whether the graph must fit the frame.
        attempts: list[tuple[tuple[float, float], Places | None, bool]] = [(self._frame, pattern, True)]
        if can_zoom and is_shift_register(self._side):
            attempts += [((factor * width, factor * height), pattern, True) for factor in _ZOOMED_SIZES]
        attempts.append((self._frame, None, True))
        if is_asked or len(graph.bundles) <= _FEW_EDGES:
            attempts.append((self._frame, pattern, False))
        for frame, places, must_fit in attempts:
            if drawing := graph.labelled(self._chosen, frame, places, must_fit, self._work):
                return drawing
        return None

    def whole(self, is_asked: bool, can_zoom: bool) -> Diagram | None:
        """Draw every state, in a pattern if the labels fit there, and otherwise in a free arrangement.

        Return None if the result could not be read. A diagram that the user asked for may overflow or lack labels, and
        one of very few edges may overflow too. If the reader `can_zoom`, a shift register's pattern is tried in larger
        frames before it is given up.
        """
        side = self._side
        trellis = side.trellis
        most_edges = _MAX_EDGES if is_asked else MAX_LABELLED
        if trellis.states > MAX_STATES or trellis.states * min(trellis.fan, trellis.states) > most_edges:
            return None
        bundles = side.bundles(self._drawable(side.branches(side.window(MAX_STATES))), _MOST_APART)
        graph = self._graph(bundles, self._is_split)
        places = split_pattern(side, graph.pairs) if self._is_split else plain_pattern(side, graph.pairs)
        if len(bundles) <= MAX_LABELLED and (drawing := self._labelled_whole(graph, places, is_asked, can_zoom)):
            return Diagram(drawing, graph, is_whole=True)
        if not is_asked:
            return None
        notes = []
        if any(graph.labels):
            notes = [omission("There are too many edges to label."), hint("Point at one to read it.")]
        return Diagram(graph.unlabelled(self._chosen, places), graph, notes, is_whole=True)

    def _first_paths(
        self, paths: Sequence[Sequence[Branch]], are_events: bool = False, most_edges: int = _MAX_FREE_EDGES
    ) -> tuple[Diagram, int]:
        """Draw as many of the paths as can be read, and at least the first. Also return how many are drawn.

        Error events run from a start to an end, in levels of weight where those fit.
        """

        def branches_of_first(count: int) -> list[Branch]:
            return list(dict.fromkeys(branch for path in paths[:count] for branch in path))

        counts = range(1, len(paths) + 1)
        count = max((count for count in counts if len(branches_of_first(count)) <= most_edges), default=1)
        while True:
            graph = self._graph([[branch] for branch in branches_of_first(count)], self._is_split or are_events)
            drawing = None
            if are_events:
                drawing = graph.in_levels(self._chosen, self._frame, self._work)
            if not drawing and (not are_events or len(graph.bundles) <= _FEW_FREE_EDGES or count == 1):
                drawing = graph.labelled(self._chosen, self._frame, None, must_fit=True, work=self._work)
            if drawing or count == 1:
                return Diagram(drawing or self._oversized(graph), graph), count
            count -= 1 + count // _ONE_BY_ONE

    def _oversized(self, graph: StateGraph) -> Drawing:
        """Draw a graph that does not fit the frame: in a larger one, or failing that as a zigzag without labels."""
        height = max(self._frame[1], 60 * len(graph.bundles) ** 0.5)  # the area grows with the number of edges
        frame = max(self._frame[0], height), height
        if drawing := graph.labelled(self._chosen, frame, None, must_fit=False, work=self._work):
            return drawing
        states = dict.fromkeys(state for pair in graph.pairs for state in pair)
        return graph.unlabelled(self._chosen, {state: complex(i, i % 2) for i, state in enumerate(states)})

    def light_events(self, up_to: int, is_asked: bool) -> Diagram | None:
        """Draw the branches of the error events of weight up to `up_to`, or of the least weight if that is more.

        Only as many events are drawn as can be read, and a note says how many. If they were not asked for, heavier
        ones are added to a very few, and the result is None if the search fails or is slow.
        """
        light = find_light_paths(self._side, "event", up_to, is_asked, self._work)
        if not light:
            return None
        while not is_asked and light.total < _FEWEST_EVENTS and light.most < light.least + _MOST_EXTRA_WEIGHT:
            more = find_light_paths(self._side, "event", light.most + 1, is_asked, self._work)
            if not more:
                break
            light = more
        most_edges = _MAX_FREE_EDGES if is_asked else _MOST_UNASKED_EDGES
        events = [path.branches for path in light.paths]
        diagram, count = self._first_paths(events, are_events=True, most_edges=most_edges)
        note = remark if is_asked and count == light.total else omission
        notes = [note(f"Only the branches of {_drawn_events(light, count)} are drawn.")]
        if not self._is_split:
            notes.append(remark("The zero state is shaded, and stands once as their start and once as their end."))
        if 0 < up_to < light.least:
            notes.append(warning(f"No event has weight {up_to} or less."))
        return diagram._replace(notes=notes)

    def around(self, state: int) -> Diagram:
        """Draw some of the branches that lie within three steps after a state, the nearest first."""
        branches = self._side.branches([state])[:_NEARBY_FAN]
        for _ in range(2):
            for target in dict.fromkeys(branch.target for branch in branches):
                branches += self._side.branches([target])[:_NEARBY_FAN]
            branches = list(dict.fromkeys(branches))[:_NEARBY_BRANCHES]
        diagram, count = self._first_paths([[branch] for branch in self._drawable(branches)])
        note = omission(f"Only {count} branches near state {self._side.name_in_markup(state)} are drawn.")
        return diagram._replace(notes=[note])

    def along(self, path: Sequence[Branch], noun: str = "the path") -> Diagram:
        """Draw the branches of a path, or as many from its start as can be read. The note calls the path `noun`."""
        branches = list(dict.fromkeys(path))
        diagram, count = self._first_paths([[branch] for branch in branches[:_MAX_FREE_EDGES]])
        which = "the" if count == len(branches) else f"the first {count} of the {len(branches)}"
        return diagram._replace(notes=[omission(f"Only {which} branches of {noun} are drawn.")])


def state_diagram_side(document: Document) -> tuple[ShownTrellis, list[Note]]:
    """Return the chosen side as a state diagram shows it, and a note if its states had to be numbered.

    A graph has no time axis, so a punctured code is shown by whole periods.
    """
    side = replace(one_side(document), is_in_steps=False)
    if side.state_names == "digits" and len(side.trellis.state_name(0)) > _LONGEST_NAME:
        note = omission("States are numbered, since their digits would not fit.")
        return replace(side, state_names="numbers"), [note]
    return side, []


def _excerpt(painter: DiagramPainter, side: ShownTrellis, chosen: Selected, wanted: str) -> Diagram:
    """Draw the most useful part of a diagram that cannot be drawn whole.

    That is the selection if there is one. Otherwise, unless the user chose a form or a first state, it is a
    catastrophic loop or the lightest events. The last resort is the surroundings of the first state.
    """
    if chosen.path:
        return painter.along(chosen.path)
    if chosen.state is not None:
        return painter.around(chosen.state)
    if wanted == "auto" and not side.first_state:
        is_catastrophic = side.block.as_entered and reduction(side.block.code).is_catastrophic
        loop = silent_loop(side.trellis, _MAX_FREE_EDGES) if is_catastrophic else None
        if loop and loop[-1].target == loop[0].source:
            return painter.along(loop, "one catastrophic loop")
        if events := painter.light_events(up_to=0, is_asked=False):
            return events
    return painter.around(side.place(min(side.first_state, side.trellis.states - 1)))


def _in_input_inks(key: Drawing, side: ShownTrellis) -> Drawing:
    """Give the samples in a line of the key the colours of the edges that they stand for."""
    shapes = [replace(s, ink=input_ink(side, s.dash)) if isinstance(s, Line) else s for s in key.shapes]
    return replace(key, shapes=tuple(shapes))


def with_key(diagram: Diagram, side: ShownTrellis, width: float) -> Drawing:
    """Return a diagram's drawing above the key to its line styles and its band."""
    key = [_in_input_inks(line, side) for line in side.key(diagram.graph.bundles, width)]
    if diagram.graph.catastrophic:
        text = plain("catastrophic loop: nonzero input, zero output")
        key.append(sample(text, BAND.ink, 0, BAND.part, BAND.width, tint=BAND.tint))
    return stacked([diagram.drawing, *key], gap=3)


def period_notes(side: ShownTrellis) -> list[Note]:
    """Say what an edge stands for, if the code is punctured and the side is not its dual."""
    if not side.block.code.puncture or side.dual:
        return []
    return [remark(f"An edge is a period of {side.block.code.period} steps, without its deleted symbols.")]


def states_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the view "State diagram"."""
    side, side_notes = state_diagram_side(document)
    chosen = selected(document, side, work, one_section=True)
    wanted = STATES_FORM.of(document)
    up_to = UP_TO.of(document)
    aside = aside_for(side, chosen, page)
    width, height = page.size
    frame = (MAIN_SHARE * width if aside else width), height - _KEY_HEIGHT
    painter = DiagramPainter(side, chosen, frame, side.label, is_split=False, work=work)
    asks_for_events = wanted == "events" or (wanted == "auto" and up_to > 0)
    if asks_for_events:
        diagram = painter.light_events(up_to, is_asked=True)
    else:
        diagram = painter.whole(is_asked=wanted == "whole", can_zoom=page.is_screen)
    diagram = diagram or _excerpt(painter, side, chosen, wanted)
    notation = notation_remarks([side], diagram.drawing, page)
    notes = [*chosen.notes, *notation, *diagram.notes, *side_notes, *period_notes(side)]
    if up_to and not asks_for_events:
        notes.append(warning("This form draws every path, whatever its weight."))
    figure = page.arranged([(with_key(diagram, side, width), side.lone_caption)])
    title = plain("State diagram" if diagram.is_whole else "Part of the state diagram")
    return Sheet(figure, notes=tuple(notes), aside=aside, steps=chosen.steps, run=chosen.run, title=title)
