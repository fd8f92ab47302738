"""This module defines the open views and the selection, which are a document's record of how it is looked at.

A document is all that the window shows and saves. A view is one way to look at a code. The window shows two at once: a
diagram, such as the trellis, and a result, such as the weight enumerator. The selection is the state or path that the
user has clicked, which the diagrams highlight. The field names of Pick and Selection are keys in saved documents.
"""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Literal

from msgspec import Meta

MAX_KEPT_PATHS = 7  # earlier paths that can be drawn beside the selected one
MAX_PATH_NAME = 40  # characters

OptionValue = str | int
Natural = Annotated[int, Meta(ge=0)]


@dataclass(frozen=True)
class View:
    """A View names the two open views, and holds the options that were set.

    Each view declares its own options and their defaults; see `views/common/options.py`.
    """

    diagram: str = "trellis"
    result: str = "enumerator"
    options: tuple[tuple[str, OptionValue], ...] = ()  # sorted by key

    def updated(self, /, **changes: OptionValue | None) -> "View":
        """Return a copy with other open views or options. The value None returns an option to its default."""
        values = {"diagram": self.diagram, "result": self.result, **dict(self.options), **changes}
        diagram = str(values.pop("diagram"))
        result = str(values.pop("result"))
        return View(diagram, result, tuple(sorted((key, value) for key, value in values.items() if value is not None)))


@dataclass(frozen=True)
class Pick:
    """A Pick is one thing that the user has picked in the current code, or in its dual.

    Its `kind` says what that is, and which of the other fields describe it:

    - "weight": codeword number `index` among those of this `weight`.
    - "event": error event number `index` among those of this `weight`.
    - "entry": an entry of the weight adjacency matrix or its power Λᴺ, from state `source` to state `target`.
    - "path": branches that were clicked in turn. They leave state `source` at `time`, and have these `inputs`.
    - "input": the encoder's path for typed `inputs`.
    - "state": the state `source`. With a `time`, it is a state of the minimal trellis at that depth.
    - "row": the row of the block code's generator matrix that is a shifted row `source` of G(D), and ends at `time`.
    - "loop": a catastrophic encoder's cycle of weight zero.
    """

    kind: Literal["none", "weight", "event", "entry", "path", "input", "state", "row", "loop"] = "none"
    dual: bool = False
    weight: Natural = 0
    index: Annotated[str, Meta(pattern="^[0-9]+$")] = "0"  # which word or path; as text, since it may be huge
    source: Natural = 0  # a state, or for the kind "row" a row of G(D)
    target: Natural = 0
    time: Natural = 0  # the section in which a clicked path begins, or in which a row ends
    inputs: tuple[tuple[Natural, ...], ...] = ()  # the k input symbols of each section
    step: Natural | None = None  # how far along the path the encoder has run; None shows all of it
    name: Annotated[str, Meta(max_length=MAX_PATH_NAME)] = ""


@dataclass(frozen=True)
class Selection(Pick):
    """A Selection is the present Pick, together with earlier paths that the user has kept for comparison."""

    kept: Annotated[tuple[Pick, ...], Meta(max_length=MAX_KEPT_PATHS)] = ()  # earlier paths, drawn beside this one

    @property
    def pick(self) -> Pick:
        """The present Pick alone, without the kept paths."""
        return Pick(**{field.name: getattr(self, field.name) for field in fields(Pick)})

    @property
    def is_path(self) -> bool:
        """This tells whether the pick is drawn as one or more paths, as every kind is but "none" and "state"."""
        return self.kind not in ("none", "state")

    def with_path_kept(self) -> "Selection":
        """Clear the present pick, and keep it if it is a path. Past the limit, the oldest kept path is dropped."""
        kept = self.kept
        if self.is_path:
            kept = (*kept, replace(self.pick, step=None))
        return Selection(dual=self.dual, kept=kept[-MAX_KEPT_PATHS:])
