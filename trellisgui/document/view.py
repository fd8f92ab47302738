"""What a document holds about how it is looked at: the open views, the selection, and the settings of figures."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Literal, get_args

from msgspec import Meta

COLUMN = 3.486  # inches: IEEEtran's column of 252 TeX points, a little less than 3.5
MAX_KEPT = 7
MAX_PATH_NAME = 40
MAX_PLACES_TEXT = 200  # characters in a choice of rows or columns

OptionValue = str | int
LegendPlace = Literal["best", "upper left", "upper right", "lower left", "lower right", "below", "none"]
LEGEND_PLACES: tuple[str, ...] = get_args(LegendPlace)
Natural = Annotated[int, Meta(ge=0)]
Limit = Annotated[float, Meta(ge=-1e12, le=1e12)] | None


@dataclass(frozen=True)
class View:
    """Which views are open, and the options that were set. Each view declares its own, with their defaults."""

    diagram: str = "trellis"
    result: str = "enumerator"
    options: tuple[tuple[str, OptionValue], ...] = ()  # sorted by key

    def updated(self, /, **changes: OptionValue | None) -> "View":
        """None returns an option to its default."""
        values = {"diagram": self.diagram, "result": self.result, **dict(self.options), **changes}
        diagram, result = str(values.pop("diagram")), str(values.pop("result"))
        return View(diagram, result, tuple(sorted((key, value) for key, value in values.items() if value is not None)))


@dataclass(frozen=True)
class Pick:
    """What the user has picked in the current code.

    weight: the codewords of a weight      event: the error events of a weight      entry: an entry of Λᴺ
    path: branches clicked in turn         input: typed symbols                     state: one state
    row: a row of the generator matrix     loop: a catastrophic encoder's cycle of weight zero
    """

    kind: Literal["none", "weight", "event", "entry", "path", "input", "state", "row", "loop"] = "none"
    dual: bool = False
    weight: Natural = 0
    index: Annotated[str, Meta(pattern="^[0-9]+$")] = "0"  # which of the words or paths; text, for it may be huge
    source: Natural = 0  # a state; or the input whose shift a row is
    target: Natural = 0
    time: Natural = 0  # the section in which a clicked path begins, or in which a row ends
    inputs: tuple[tuple[Natural, ...], ...] = ()
    step: Natural | None = None  # how far along the path the encoder has run; None shows all of it
    name: Annotated[str, Meta(max_length=MAX_PATH_NAME)] = ""


@dataclass(frozen=True)
class Selection(Pick):
    kept: Annotated[tuple[Pick, ...], Meta(max_length=MAX_KEPT)] = ()  # earlier paths, drawn beside this one

    @property
    def pick(self) -> Pick:
        return Pick(**{field.name: getattr(self, field.name) for field in fields(Pick)})

    @property
    def is_path(self) -> bool:
        return self.kind not in ("none", "state")

    def with_path_kept(self) -> "Selection":
        """Ready for another path. Past the limit the oldest is dropped."""
        kept = (*self.kept, replace(self.pick, step=None)) if self.is_path else self.kept
        return Selection(dual=self.dual, kept=kept[-MAX_KEPT:])


@dataclass(frozen=True)
class FigureSettings:
    width: Annotated[float, Meta(ge=0.5, le=50)] = COLUMN  # inches
    height: Annotated[float, Meta(ge=0.5, le=50)] | None = None  # None suits the content
    font_size: Annotated[float, Meta(ge=4, le=48)] = 9.0  # points
    style: Literal["colour", "mono"] = "colour"
    transparent: bool = False
    dpi: Annotated[int, Meta(ge=30, le=2400)] = 600
    legend: LegendPlace = "best"
    captions: Literal["names", "letters", "both", "none"] = "names"
    x_min: Limit = None
    x_max: Limit = None
    y_min: Limit = None  # on a logarithmic axis, the power of ten
    y_max: Limit = None
    standalone: bool = False
    embed: bool = True
    caption: bool = False  # a sentence that states the code, N and the termination goes with it
    numbers: Literal["exact", "scientific"] = "exact"  # in a table
    rows: Annotated[str, Meta(max_length=MAX_PLACES_TEXT)] = ""  # of a table, from 1, such as 1-10,15; empty for all
    columns: Annotated[str, Meta(max_length=MAX_PLACES_TEXT)] = ""
