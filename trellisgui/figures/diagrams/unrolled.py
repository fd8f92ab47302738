"""N sections in a row, with the termination and the selected path."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, compress, pairwise

from trellisgui.codes.paths import on_some_codeword
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.figures.diagrams.branch_labels import MOST_APART, MOST_ON_LINES, Stroke, on_lines, on_stubs, slot_height
from trellisgui.figures.diagrams.encoder import running_circuit
from trellisgui.figures.diagrams.selected import Selected, selected
from trellisgui.figures.diagrams.sides import ShownTrellis, one_side
from trellisgui.figures.drawing import SMALL, Label, Line, Node, Shape, framed, stacked
from trellisgui.figures.metrics import width_of
from trellisgui.figures.options import UNROLLED_LABELS
from trellisgui.figures.palette import Ink
from trellisgui.figures.results.subjects import feedback_notes
from trellisgui.figures.sheet import Note, Page, Sheet, hint, omission
from trellisgui.figures.text import math, plain, rich

MAX_STATES = 64
MAX_LINES = 3000
MAX_LABELLED = 32  # lines in one section

_BREAK = 20.0
_LAYERS = {"faint": 0, "accent": 2}  # lines of other inks lie between


def visible_sections(sections: int, room: int, active: Sequence[int]) -> list[int]:
    """All of them if they fit; otherwise the two ends, and first of all the sections in which a path is active."""
    if sections <= room:
        return list(range(sections))
    shown = {0, sections - 1}
    ends = (time for i in range(room) for time in (i, sections - 1 - i))
    for time in (*active, *ends):
        if len(shown) < room - 1:
            shown.add(time)
    return sorted(shown)


def _rows(side: ShownTrellis, path: Sequence[Branch]) -> list[int]:
    if side.trellis.states <= MAX_STATES and side.trellis.states * min(side.trellis.fan, side.trellis.states) <= 600:
        return side.window(MAX_STATES)
    visited = list(dict.fromkeys(state for branch in path for state in (branch.source, branch.target)))[:48]
    return sorted(list(dict.fromkeys([0, *visited, *side.window(16)]))[: max(16, len(visited) + 1)], key=side.place)


class _Layout:
    def __init__(self, side: ShownTrellis, chosen: Selected, page: Page) -> None:
        self.side, self.chosen, sections = side, chosen, side.block.sections
        self.path = dict(zip(range(chosen.time, sections), chosen.path, strict=False))
        self.now = sections if chosen.done is None else chosen.time + chosen.done  # the path is taken up to here
        width = page.width or page.room[0]
        rows = _rows(side, chosen.path)
        self.leaving, shown = side.branches(rows), set(rows)
        inside = [branch for branch in self.leaving if branch.target in shown]
        self.bundles = side.bundles(inside, 0)
        fan = len(self.bundles) // len(rows)
        self.is_labelled = side.labels != "none" and len(self.bundles) <= MAX_LABELLED and fan <= MOST_APART
        pitch = 26 if len(rows) <= 2 else 22 if len(rows) <= 4 else 14 if len(rows) <= 8 else min(10, 170 / len(rows))
        if page.is_screen:
            around = (38 if side.block.termination.end == "same" else 24) + 14 + (32 if chosen.path else 0)
            pitch = min(60, max(page.room[1] - around, 60) / max(len(rows) - 1, 1))
        widest = width_of(plain(side.trellis.spell([side.trellis.field.order - 1] * side.trellis.n)), SMALL) + 6
        widest = max(widest, width_of(plain(str(sections)), SMALL) + 6)
        self.pitch = max(pitch, 28, fan * slot_height(side.labels) + 4) if self.is_labelled else pitch
        if self.is_labelled:
            label = max(width_of(side.label(bundle), SMALL) for bundle in self.bundles)
            widest = max(widest, 2.5 * label + 36 if len(self.bundles) <= MOST_ON_LINES else label + 62)
        self.y = {state: i * self.pitch for i, state in enumerate(rows)}
        self.bottom = (len(rows) - 1) * self.pitch
        natural, least = max(36, widest, self.bottom / 6), max(17, widest, self.bottom / 12)
        active = [t for t, branch in self.path.items() if branch.source or branch.target or branch.weight]
        margin = max(30, width_of(plain(side.name(0)), SMALL) + 12) + 16
        room = int((width - margin) // least)
        if page.is_screen:  # the picture zooms out to hold the path
            room = max(room, min(len(active) + 4, 64))
        if chosen.done is not None:
            active.sort(key=lambda time: abs(time - self.now))
            active.insert(0, max(self.now - 1, 0))
        self.times = visible_sections(sections, max(3, min(room, MAX_LINES // len(self.bundles))), active)
        breaks = sum(b - a > 1 for a, b in pairwise(self.times))
        spread = (width - margin - breaks * _BREAK) / len(self.times)
        self.step = max(least, min(spread, max(60, 1.4 * self.bottom) if page.is_screen else 1.3 * natural))
        self.x: dict[int, float] = {}
        for time in self.times:
            self.x.setdefault(time, max(self.x.values(), default=-_BREAK) + _BREAK)
            self.x[time + 1] = self.x[time] + self.step
        self.is_path_whole = set(active) <= set(self.times) and all(
            b.source in self.y and b.target in self.y for b in self.path.values()
        )

    @property
    def has_dashes(self) -> bool:
        """Whether line styles tell the inputs apart. Close lines are all solid, since dashes would only be noise."""
        return self.pitch > 6

    def _stroke(self, bundle: Sequence[Branch], time: int, is_used: bool) -> Stroke:
        side, branch = self.side, bundle[0]
        is_on_path = self.path.get(time) in bundle
        is_chosen = is_on_path or self.chosen.state in (branch.source, branch.target)
        ink: Ink = "accent" if is_chosen else side.ink if is_used else "faint"
        thin = (0.3 if self.path else 0.6) * min(1, self.pitch / 8) * (1.5 if len(bundle) > 1 else 1)
        width = (2.0 if self.path else 1.2) if is_chosen else thin
        if is_on_path and time >= self.now:  # still ahead of the running encoder
            width = 0.7
        shown = [self.path[time]] if is_on_path else bundle
        tag, dash = side.branch_tag(shown, time), side.dash(bundle) if self.has_dashes else 0
        label = Label(0, 0, side.label(shown) if self.is_labelled else (), size=SMALL, tag=tag)
        return Stroke(branch, Line((), ink, width, dash, tag=tag), label if is_used else replace(label, ink="muted"))

    def _section(self, strokes: Sequence[Stroke], time: int) -> list[Shape]:
        ends = [((self.x[time], self.y[s.branch.source]), (self.x[time + 1], self.y[s.branch.target])) for s in strokes]
        if not self.is_labelled:
            return [replace(stroke.line, points=pair) for stroke, pair in zip(strokes, ends, strict=True)]
        straight = on_lines(strokes, ends) if len(strokes) <= MOST_ON_LINES else None
        return straight or on_stubs(strokes, ends, slot_height(self.side.labels))

    def trellis(self) -> list[Shape]:
        side, block = self.side, self.side.block
        shapes, live, firsts = list[Shape](), set[tuple[int, int]](), [bundle[0] for bundle in self.bundles]
        for time in self.times:
            used = on_some_codeword(side.trellis, firsts, time, block.sections, block.termination)
            if len(self.y) < side.trellis.states:  # a state in the window may be in use by a branch that leaves it
                onward = on_some_codeword(side.trellis, self.leaving, time, block.sections, block.termination)
                live |= {(time, branch.source) for branch in compress(self.leaving, onward)}
            for branch in compress(firsts, used):
                live |= {(time, branch.source), (time + 1, branch.target)}
            strokes = [self._stroke(bundle, time, is_used) for bundle, is_used in zip(self.bundles, used, strict=True)]
            shapes += self._section(strokes, time)
        shapes.sort(key=lambda shape: _LAYERS.get(shape.ink, 1) if isinstance(shape, Line) else 3)
        dot, ring = min(3.2, 0.5 * self.pitch), min(7.4, 0.95 * self.pitch)
        for time, x in self.x.items():
            boundary = {block.sections: block.termination.end, 0: block.termination.start}.get(time)
            for state, y in self.y.items():
                fill: Ink = "text" if (time, state) in live else "faint"
                name, tag = f"s{side.place(state)}-t{time}", side.state_tag(state, time)
                shapes.append(Node(x, y, dot, dot, round=True, outline=None, fill=fill, name=name, tag=tag))
                if boundary and (boundary != "zero" or state == 0):
                    shapes.append(Node(x, y, ring, ring, round=True, line_width=ring / 12, tag=tag))
        if self.chosen.present in self.y and self.now in self.x:
            here = self.x[self.now], self.y[self.chosen.present]
            shapes.append(Node(*here, 7, 7, round=True, outline=None, fill="accent", part="running"))
        return shapes

    def margins(self) -> list[Shape]:
        side, right = self.side, max(self.x.values())
        named = list(self.y.items())[:: 1 << int(8.5 // self.pitch).bit_length()]
        shapes: list[Shape] = [
            Label(-7, y, plain(side.name(s)), "right", size=SMALL, tag=side.state_tag(s)) for s, y in named
        ]
        shapes.append(Label(-9, -11, math("t"), "right", "muted", SMALL))
        last = -99.0
        for time, x in self.x.items():
            label = Label(x, -11, plain(str(time)), ink="muted", size=SMALL)
            if label.bounds[0] > last + 2:
                shapes.append(label)
                last = label.bounds[2]
        for before, after in pairwise(self.times):
            if after - before > 1:
                shapes += [Label(self.x[after] - _BREAK / 2, y, math("⋯"), ink="muted") for y in {0, self.bottom}]
        if side.block.termination.end == "same":
            note = plain("ends where it starts" if right > 110 else "same state")
            half, y = min(width_of(note, SMALL) / 2 + 3, right / 2 - 2), -24.0
            if right > 60:
                shapes.append(Line(((right, -16), (right, y), (right / 2 + half, y)), "muted", 0.6))
                shapes.append(Line(((right / 2 - half, y), (0, y), (0, -16)), "muted", 0.6, arrow=True))
                shapes.append(Label(right / 2, y, note, ink="muted", size=SMALL))
            else:
                shapes.append(Line(((right, -16), (right, y), (0, y), (0, -16)), "muted", 0.6, arrow=True))
        return shapes

    def path_rows(self) -> list[Shape]:
        """Under each section: the path's input, its output, and its weight so far."""
        spell, totals = (
            self.side.trellis.spell,
            dict(zip(self.path, accumulate(b.weight for b in self.path.values()), strict=True)),
        )
        shapes: list[Shape] = []
        for row, title in enumerate(("input", "output", "weight") if self.path else ()):
            y = self.bottom + 13 + 10 * row
            shapes.append(Label(-4, y, plain(title), "right", "muted", SMALL))
            for time in self.times:
                if time < self.now and (branch := self.path.get(time)):
                    text = (spell(branch.input), spell(branch.output), str(totals[time]))[row]
                    is_quiet = not (any(branch.input) if row == 0 else branch.weight)
                    shapes.append(
                        Label(
                            self.x[time] + self.step / 2,
                            y,
                            plain(text),
                            ink="muted" if is_quiet else "text",
                            size=SMALL,
                        )
                    )
        return shapes


def _omissions(layout: _Layout) -> list[Note]:
    side, sections, notes = layout.side, layout.side.block.sections, []
    if len(layout.times) < sections:
        notes.append(omission(f"Only {len(layout.times)} of the {sections:,} sections are drawn."))
    if len(layout.y) < side.trellis.states:
        notes.append(omission(f"Only {len(layout.y)} of the {side.size} states are drawn."))
    if not layout.is_path_whole:
        notes.append(omission("Part of the path lies outside the picture."))
    if side.labels != "none" and not layout.is_labelled:
        notes.append(omission("There are too many branches to label."))
    return notes


def unrolled_sheet(document: Document, page: Page, work: Work) -> Sheet:
    side = replace(one_side(document), labels=UNROLLED_LABELS.of(document))
    chosen = selected(document, side, work)
    caption = side.symbol + rich(f", {side.block.termination.name}, $N = {side.block.sections}$")
    if chosen.is_unterminated:  # as many sections as the path has, whatever N is
        is_event = document.selection.kind == "event"
        ending = SUBCODE if is_event else TAIL_BITING
        side = replace(side, block=replace(side.block, sections=len(chosen.path), termination=ending))
        caption = side.symbol + plain(", an error event" if is_event else ", a loop of weight zero")
    aside = running_circuit(side, chosen) if page.is_screen else None
    width, height = page.room
    if aside:
        page = replace(page, room=(0.64 * width, height) if width > height else (width, 0.7 * height))
    layout = _Layout(side, chosen, page)
    drawing = framed(layout.trellis() + layout.margins() + layout.path_rows())
    if (parallel := len(layout.bundles[0])) > 1:
        remark = Label(0, 0, plain(f"each line is {parallel} parallel branches"), ink="muted", size=SMALL)
        drawing = stacked([drawing, framed([remark])], 3)
    elif layout.has_dashes and (key := side.key(layout.bundles, side.ink)):
        drawing = stacked([drawing, key], 3)
    notes = [*chosen.notes, *(() if chosen.is_unterminated else feedback_notes(side.block)), *_omissions(layout)]
    if not chosen.notes:
        notes.append(
            hint("Click branches in turn, type an input, or click a weight in the table or plot to see a path.")
        )
    figure = page.arranged([(drawing, caption if side.dual or not page.is_screen else ())])
    return Sheet(figure, notes=tuple(notes), aside=aside, steps=chosen.steps, run=len(chosen.path))
