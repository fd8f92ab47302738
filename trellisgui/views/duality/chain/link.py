"""Defines what each of the five links of the view `duality` must provide.

The view shows the paper's argument as a chain (see `analysis/duality.py`). A link is one step of it, with one sentence
and a picture of the user's own numbers. It offers that picture in several forms, from the fullest to the leanest, and
the layout takes the best that fits. A side is the trellis of the code or that of its dual. Lengths are in points.

A link's working is a sum that is written out for one example, such as one entry of a matrix. The picture only keeps an
empty frame for it. The working is drawn into that frame afterwards, and again whenever the user points at another
example. A tag says what the shape under the pointer stands for.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trellisgui.graphics.shapes.drawing import Drawing, Node, Shape, Tag, moved
from trellisgui.graphics.sheet import Note, warning
from trellisgui.graphics.text.rich import rich
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.duality.chain.argument import Argument

MAP_LOSS = 20  # see Form
# Link 1 derives this for a path from s_0 to s_N and a dual path from t_0 to t_N, and link 4 uses it.
END_TERMS = "codeword · dual word $= s_N · t_N - s_0 · t_0$"

_CLEAR_GAP = 1.5  # times the font size


class Room(NamedTuple):
    """A Room says how much space a picture may take, in what size of type, and where it is shown."""

    width: float
    height: float
    size: float
    is_live: bool = False  # it is in the window, where it can be pointed at and clicked
    is_shared: bool = False  # the other links stand on the same page, so their matrices need not be repeated

    def can_hold_row(self, widths: Sequence[float]) -> bool:
        """Tell whether pictures of these widths fit side by side. Only a shared page must do without a clear gap."""
        gap = 0 if self.is_shared else _CLEAR_GAP * self.size
        return sum(widths) + gap * (len(widths) - 1) < self.width

    def holds(self, drawing: Drawing) -> bool:
        return drawing.width <= self.width and drawing.height <= self.height


class Form(NamedTuple):
    """A Form is one way to draw a link, with the notes that say what it shortens.

    `loss` rates how much a reader misses in this form. It is 0 for the fullest, a few points for shorter entries or
    missing names, and from MAP_LOSS on for a picture without its numbers.
    """

    drawing: Drawing
    notes: tuple[Note, ...] = ()
    loss: float = 0


class Link(ABC):
    """A Link draws one step of the argument. Its texts are prose with formulas between dollar signs."""

    number: int  # from 1 to 5
    title: str
    narration: str  # what a lecturer would add to the link's sentence
    hint: str  # what can be pointed at
    reasons_first = False  # the reasoning stands above the picture, and not under it
    has_maps = True  # for many states its matrices become maps, which fit any room

    def __init__(self, argument: Argument) -> None:
        self.argument = argument
        self.part = f"link-{self.number}"  # the names of the link's shapes begin with this

    @abstractmethod
    def sentence(self) -> str:
        """Say in one sentence what the link claims."""

    def reasoning(self) -> list[str]:
        """Return the paragraphs that go with the picture on the screen and on a slide. Print has no room for them."""
        return []

    @abstractmethod
    def forms(self, room: Room) -> Iterator[Form]:
        """Yield the pictures of the link, the fullest first. They need not fit the room."""

    @abstractmethod
    def thumbnails(self, side: ShownTrellis, room: Room) -> Iterator[Form]:
        """Yield small titled pictures of one side for the overview, the fullest first. The last one fits the room."""

    @abstractmethod
    def rung(self) -> str:
        """Say in a few symbols what ties the two sides together, to stand between their thumbnails."""

    @abstractmethod
    def verdict(self) -> Note:
        """Check the link on the user's code, and report the result."""

    def working(self, drawing: Drawing, pointed_at: Sequence[Tag]) -> list[Shape]:
        """Draw the working into the finished drawing, for the last of these tags that it can use or for an example."""
        return []

    def working_frame(self, width: float, height: float, size: float) -> Drawing:
        """Keep room for the working, with an invisible box that also records the size of its type."""
        frame = Node(width / 2, height / 2, width, height, outline=None, part=f"{self.part}/working", size=size)
        return Drawing(width, height, (frame,))

    def frame_in(self, drawing: Drawing) -> Node | None:
        """Find the box that `working_frame` made, if this form has one."""
        frames = (shape for shape in drawing.shapes if shape.part == f"{self.part}/working")
        return next((frame for frame in frames if isinstance(frame, Node)), None)


def centred_in(frame: Node, drawing: Drawing) -> list[Shape]:
    """Return the drawing's shapes, moved to the middle of the frame."""
    return moved(drawing.shapes, frame.x - drawing.width / 2, frame.y - drawing.height / 2)


def checked(holds: bool, finding: str) -> Note:
    """Report a check that has passed, or else warn."""
    if holds:
        return Note(rich(finding), "good")
    return warning("The identity FAILS. Do not use these numbers; please report this code.")
