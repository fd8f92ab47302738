"""Decides what a trellis of many sections shows, for the unrolled view and for the ring.

Unless the user has chosen a form, the first of these that applies is taken:

1. The whole trellis, if it is small enough to read.
2. The selected paths, or the surroundings of a clicked state.
3. The *light paths*, which are the codewords or error events of lowest weight, if they are found quickly.
4. The whole trellis as a *texture*, whose lines are too close to follow, or a few consecutive states of a still
   larger one.

Paths lie on the faint whole trellis if it has at most 256 states and not too many branches. Otherwise only the zero
state and the states that they visit have rows, up to 64 in all. A path that the user is extending by clicks gets such
rows as soon as the trellis has more than 16 states. The result is a `StripContent`, which strip.py lays out.

The *document* holds the user's codes, options and selection. A *side* is the trellis of the code or of its dual. A
*step* is one column of branches: a section, or one time unit of a punctured code's section. The *fan* is the number of
branches that leave a state. Light paths are *asked for* if the user chose their form, or set a weight to draw up to.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from trellisgui.analysis.light_paths import LightPath, LightPaths, light_events, light_words
from trellisgui.codes.minimal import has_spare_states
from trellisgui.codes.termination import SUBCODE, TAIL_BITING, TRUNCATED
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.sheet import Note, omission, remark, warning
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.options import UP_TO
from trellisgui.views.common.selected_path import kept_paths, selected
from trellisgui.views.common.shown_codes import feedback_notes
from trellisgui.views.common.shown_trellis import MAX_FAN, ShownTrellis
from trellisgui.views.paths.highlighted_paths import (
    distance_notes,
    highlighted_light_paths,
    light_notes,
    selected_paths,
    visited_states,
)
from trellisgui.views.paths.strip import MOST_ROWS_WITH_TAGS, StripContent

_MAX_WHOLE_STATES = 256
_MAX_WHOLE_LINES = 1100  # in one step of a trellis that is drawn whole, if only as a texture
_MAX_READABLE_LINES = 64  # in one step of a trellis that is drawn whole and dark by default
_MAX_VISITED_ROWS = 64  # of a trellis that has rows only for the states of some paths
_MAX_NAMED_ROWS = 34  # that can be named one under the other in a column of print
_MAX_FAINT_BRANCHES = 150  # in one step among such rows
_MOST_CLICKABLE_ROWS = 16  # past this, a path that grows by clicks gets rows only for the states that it needs
_MOST_ONWARD = 8  # states that are offered to continue a clicked path
_EXCERPT_ROWS = 16  # of a large trellis, when there is nothing better to show

# These limits apply to light paths that were not asked for.
_MOST_UNASKED = 4  # up to this many are all drawn
_SAMPLE = 3  # if there are more, only this many are drawn
_MOST_SAMPLE_STEPS = 22  # the steps in which the drawn ones may be off the zero state
_UNASKED_SECONDS = 5.0  # the time that the search for them may take


class ChosenContent(NamedTuple):
    """This holds what a strip is to show, with the selection and the notes that go with it."""

    content: StripContent
    selection: Selected
    notes: list[Note]


def find_light_paths(side: ShownTrellis, noun: str, up_to: int, is_asked: bool, work: Work) -> LightPaths | None:
    """Find the paths of weight up to `up_to`, and at least the lightest. `noun` is "codeword" or "event".

    If the user did not ask for them, the search gets only a few seconds, and a failure gives None. The exception is a
    LongWorkError that is due to the caller's own shorter time limit, which is passed on.
    """
    if noun == "event" and has_spare_states(side.block.code, side.block.as_entered):
        if is_asked:
            raise CodeError("Events belong to a minimal trellis. Turn “as entered” off, or choose another form.")
        return None
    try:
        with work.time_limit(work.patience if is_asked else _UNASKED_SECONDS):
            if noun == "event":
                return cached(light_events, side.block.code, side.dual, up_to, work=work)
            return cached(light_words, side.block, up_to, work=work)
    except LongWorkError as error:
        # `error.seconds` is the time that the search needs. If that is within _UNASKED_SECONDS, it was the caller's
        # own shorter limit (`work.patience`) that stopped the search, and the caller may want to try again with more.
        if is_asked or error.seconds <= _UNASKED_SECONDS:
            raise
    except CodeError:
        if is_asked:
            raise
    return None


def _rows(side: ShownTrellis, states: Sequence[int]) -> list[int]:
    """Return the zero state and the first of these states, as many as may have rows, in the chosen order."""
    return sorted(list(dict.fromkeys([0, *states]))[:_MAX_VISITED_ROWS], key=side.place)


def _lines_in_step(side: ShownTrellis) -> int:
    """Return an upper bound on the lines of one step, where parallel branches share a line."""
    trellis = side.steps[0].trellis
    return trellis.states * min(trellis.fan, trellis.states)


def _can_be_whole(side: ShownTrellis) -> bool:
    """Tell whether every state and branch can be drawn, if only as a texture."""
    is_small = side.trellis.states <= _MAX_WHOLE_STATES and _lines_in_step(side) <= _MAX_WHOLE_LINES
    return is_small and side.steps[0].trellis.fan <= MAX_FAN


def _selection_content(document: Document, side: ShownTrellis, form: str, work: Work) -> ChosenContent:
    """Gather the selected and kept paths with their notes. The rows of states are chosen later.

    Kept paths are earlier selections that the user has chosen to keep in the picture.
    """
    chosen = selected(document, side, work)
    kept = kept_paths(document, side, work)
    paths = selected_paths(side, chosen, kept, document.selection, with_tail=True)
    notes = [*chosen.notes, *distance_notes(paths)]
    selections = [selection for _, selection in kept]
    if chosen.path:
        selections.append(chosen)
    if selections and all(selection.is_unterminated for selection in selections):
        # An event or a loop is drawn as a block of its own length, with a termination that fits it.
        sections = max(len(selection.path) for selection in selections)
        termination = TAIL_BITING if document.selection.kind == "loop" else SUBCODE
        side = replace(side, block=replace(side.block, sections=sections, termination=termination, crc=None))
        notes.append(remark("The path belongs to the unterminated code, so $N$ and the termination play no part."))
    else:
        notes += feedback_notes(side.block)
    background: Literal["used", "all"] = "used" if form == "used" else "all"
    content = StripContent(side, (), background, paths, state=chosen.state, now=chosen.steps_run(side))
    return ChosenContent(content, chosen, notes)


def _sample(side: ShownTrellis, paths: tuple[LightPath, ...]) -> tuple[LightPath, ...]:
    """Keep a few light paths that are off the zero state in few enough sections to be seen whole, and one at least."""
    if len(paths) > _MOST_UNASKED:
        paths = paths[:_SAMPLE]
    active: set[int] = set()
    for count, path in enumerate(paths):
        active |= {time for time, branch in enumerate(path.branches, path.time) if branch.source or branch.target}
        if count and len(active) * len(side.steps) > _MOST_SAMPLE_STEPS:
            return paths[:count]
    return paths


def _drawable(side: ShownTrellis, light: LightPaths, is_asked: bool) -> LightPaths:
    """Keep as many light paths as have room for their states, and one at least. Keep fewer if nobody asked for them."""
    paths = light.paths if is_asked else _sample(side, light.paths)
    if _can_be_whole(side):
        return light._replace(paths=paths)
    most_rows = _MAX_VISITED_ROWS if is_asked else _MAX_NAMED_ROWS
    states = {0}
    for count, path in enumerate(paths):
        states |= {branch.source for branch in side.in_steps(path.branches)}
        if len(states) > most_rows and count:
            return light._replace(paths=paths[:count])
    return light._replace(paths=paths)


def _with_light_paths(base: StripContent, side: ShownTrellis, light: LightPaths, are_events: bool) -> StripContent:
    """Show the light paths under any selected ones.

    Codewords lie in the block of N sections. Events lie on a trellis that starts in the zero state and has no end.
    """
    highlighted = highlighted_light_paths(side, light)
    if not are_events:
        highlighted = [replace(path, is_zero_elsewhere=True) for path in highlighted]
    paths = [*highlighted, *base.paths]
    sections = max(max(path.branches) for path in paths) // len(side.steps) + 1
    block = replace(side.block, sections=max(sections, side.block.sections))
    if are_events:
        block = replace(block, sections=sections, termination=TRUNCATED, crc=None)
    content = StripContent(replace(side, block=block), (), "none", paths, now=base.now, has_ends=not are_events)
    if _can_be_whole(side):
        return replace(content, rows=side.window(_MAX_WHOLE_STATES), background="faint")
    return replace(content, rows=_rows(side, visited_states([*base.paths, *highlighted])))  # selected paths first


def _try_light_paths(document: Document, base: ChosenContent, form: str, is_asked: bool, work: Work) -> ChosenContent:
    """Show the light codewords or events. If there are none to show, the result still has no rows."""
    side = base.content.side
    up_to = UP_TO.of(document)
    noun = "event" if form == "events" else "codeword"
    # The side's own block may have been changed to fit a selected event.
    block = document.block.orthogonal() if side.dual else document.block
    side = replace(side, block=block)
    light = find_light_paths(side, noun, up_to, is_asked, work)
    if light and light.paths:
        light = _drawable(side, light, is_asked)
        content = _with_light_paths(base.content, side, light, are_events=noun == "event")
        return base._replace(content=content, notes=base.notes + light_notes(light, noun, up_to))
    if light and is_asked:
        reason = "These words are too many to sort into classes." if light.total else "No word is nonzero."
        return base._replace(notes=[*base.notes, warning(reason)])
    return base


def _around_selection(base: ChosenContent, is_growing: bool) -> StripContent:
    """Show the selected paths on a faint trellis, or alone if that would have too many branches.

    If `is_growing`, the user is extending a path by clicks, so the states that it can go to next get rows too.
    """
    side = base.content.side
    if _can_be_whole(side) and (not is_growing or side.trellis.states <= _MOST_CLICKABLE_ROWS):
        return replace(base.content, rows=side.window(_MAX_WHOLE_STATES), background="faint")
    chosen = base.selection
    last_state = chosen.path[-1].target if chosen.path else chosen.state or 0
    onward = side.steps[0].branches([last_state])[:_MOST_ONWARD]
    states = visited_states(base.content.paths)
    if is_growing:
        states += [last_state, *(branch.target for branch in onward)]
    rows = _rows(side, states)
    if len(rows) * side.steps[0].trellis.fan <= _MAX_FAINT_BRANCHES:
        return replace(base.content, rows=rows, background="faint")
    return replace(base.content, rows=rows, background="none")


def _trellis_omissions(content: StripContent) -> list[Note]:
    """Say which states and branches are missing, and that a CRC rejects some of the paths that are drawn."""
    side = content.side
    notes = []
    if len(content.rows) < side.trellis.states:
        notes.append(omission(f"Only {len(content.rows)} of the {side.size} states are drawn."))
    if content.background == "none":
        notes.append(remark("The branches on no highlighted path are left out."))
    elif not side.block.keeps_every_path:
        notes.append(remark("Only the paths that pass the CRC are codewords."))
    return notes


def _shows_every_state(side: ShownTrellis) -> bool:
    """Tell whether the trellis can be whole, and the user has not asked for a window on some states of a large one."""
    return _can_be_whole(side) and not (side.first_state and side.trellis.states > MOST_ROWS_WITH_TAGS)


def choose_content(document: Document, side: ShownTrellis, form: str, work: Work, most_rows: int) -> ChosenContent:
    """Choose the states, branches and paths to draw.

    `form` is "whole" (every branch), "used" (the branches on some codeword), "words" or "events" (light paths), or
    "auto". With "auto", a trellis of up to `most_rows` states is drawn whole, unless it has too many branches or light
    paths were asked for.
    """
    base = _selection_content(document, side, form, work)
    up_to = UP_TO.of(document)
    states = side.trellis.states
    has_selection = bool(base.content.paths) or base.selection.state is not None
    is_readable = states <= most_rows and _lines_in_step(side) <= _MAX_READABLE_LINES
    asks_for_light = form in ("words", "events") or (form == "auto" and up_to > 0)
    if up_to and not asks_for_light:
        base.notes.append(warning("This form draws every path, whatever its weight."))
    if asks_for_light or (form == "auto" and not is_readable and not has_selection):
        base = _try_light_paths(document, base, form, asks_for_light, work)
    if base.content.rows:  # light paths were found
        content = base.content
    elif is_readable or (_shows_every_state(side) and (form in ("whole", "used") or not has_selection)):
        content = replace(base.content, rows=side.window(_MAX_WHOLE_STATES))
    elif has_selection:
        content = _around_selection(base, is_growing=document.selection.kind in ("path", "state"))
    else:
        content = replace(base.content, rows=_rows(side, side.window(_EXCERPT_ROWS)))
    return base._replace(content=content, notes=base.notes + _trellis_omissions(content))
