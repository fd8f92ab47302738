"""Defines how an option of a view is declared, and declares the options that several views share.

A view is one way to look at a code, such as its trellis. One declaration gives an option its control in the window, its
flag on the command line and its key in a Document, which is the record of the user's codes and settings that is saved.
The first five arguments of each declaration below are the key, the title, the tooltip, the choices and the default.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar, cast

from trellisgui.document.document import Document
from trellisgui.errors import CodeError

Value = TypeVar("Value", str, int)

_HIDE_OR_SHOW = {"hide": "Hide", "show": "Show"}
_MANY_STATES = 64  # from this size on, a diagram may show only some of the states


@dataclass(frozen=True, eq=False)
class Option(Generic[Value]):
    """An Option is a choice among words, or a whole number, that changes what a view shows."""

    key: str  # public, since it stands in documents
    title: str
    tip: str
    choices: Mapping[str, str] | range  # each value with its wording, or the numbers allowed
    default: Value
    own_flag: str = ""  # needed only if the flag is not named after the key
    is_counted: bool = False  # it changes the numbers, and not just how they are shown
    is_prominent: bool = False  # the window shows it beside the tabs, where its wording must speak for itself
    matters: Callable[[Document], bool] = lambda _: True  # tells whether the window should offer it
    zero_means: str = ""  # the word that the window shows for the number 0, such as "automatic"
    # A pane's header shows these values with their names side by side. Any other value marks the first of them.
    tabs: tuple[tuple[str, str], ...] = ()

    @property
    def is_switch(self) -> bool:
        """Tell whether the option only shows or hides something, so that its control is a checkbox."""
        return self.choices == _HIDE_OR_SHOW

    @property
    def flag(self) -> str:
        """Return the flag on the command line, such as --state-order."""
        return self.own_flag or "--" + self.key.replace("_", "-")

    def allows(self, value: object) -> bool:
        """Tell whether the value is one of the choices, and of their type."""
        return type(value) is type(self.default) and value in self.choices

    def of(self, document: Document) -> Value:
        """Return the value that the document sets, or the default if it sets none that is allowed."""
        value = dict(document.view.options).get(self.key)
        return cast(Value, value) if self.allows(value) else self.default

    def set(self, document: Document, value: Value) -> Document:
        """Return the document with this value. A default is not stored, so equal settings give equal documents."""
        return document.with_view(**{self.key: None if value == self.default else value})


@dataclass(frozen=True, eq=False)
class ListOption(Option[str]):
    """A ListOption is a list of numbers that must fit the code's length, such as an order of its symbols.

    Its value is a text, such as "8,8,8", which is empty by default. It has no fixed choices.
    """

    choices: Mapping[str, str] | range = field(default_factory=dict)
    default: str = ""
    empty_means: str = ""  # the words that the window shows in place of the empty text
    # Given a text and a code's length, this returns the text as it is stored, or raises CodeError if it does not fit.
    standard_text: Callable[[str, int], str] = field(kw_only=True)

    def allows(self, value: object) -> bool:
        """Tell whether the value is a text or one number. Only `set` can tell whether it fits the code."""
        return type(value) in (str, int)

    def of(self, document: Document) -> str:
        return self.for_length(document, document.block.length)

    def for_length(self, document: Document, length: int) -> str:
        """Return the document's list, or an empty text if it has none that fits a code of this length."""
        text = str(dict(document.view.options).get(self.key, ""))
        try:
            return text and self.standard_text(text, length)
        except CodeError:
            return ""

    def fits_any_code(self, document: Document) -> bool:
        """Tell whether the document's list has an effect on one of its codes."""
        return any(self.for_length(document, listed.block.length) for listed in document.codes)

    def set(self, document: Document, value: str) -> Document:
        """Return the document with this list. If it does not fit the current code, a CodeError says why."""
        text = str(value).strip()
        return super().set(document, text and self.standard_text(text, document.block.length))


# A side is the code or its dual. Some views have room for both, and others show one at a time.
SIDE = Option(
    "side",
    "Show",
    "The code, its dual, or both",
    {"both": "C and C⊥", "code": "C only", "dual": "C⊥ only"},
    "both",
    is_prominent=True,
)
# This differs from SIDE in its default, so that asking for both sides can be told from not asking.
AUTO_SIDE = replace(
    SIDE,
    tip="The code, its dual, or both; by default a figure has the dual where it fits and adds something",
    choices={"auto": "Dual: automatic", "both": "C and C⊥", "code": "C only", "dual": "C⊥ only"},
    default="auto",
)
ONE_SIDE = Option("path_side", "Show", "The code or its dual", {"code": "C", "dual": "C⊥"}, "code", own_flag="--side")

_LABELS = {
    "output": "Output",
    "input/output": "Input/output",
    "weight": "Weight",
    "monomial": "x to the weight",
    "none": "None",
}
LABELS = Option("labels", "Labels", "What stands on each branch", _LABELS, "output")
STATE_NAMES = Option(
    "state_names",
    "State names",
    "A state's register contents, newest symbol first, or its number",
    {"digits": "Digits", "numbers": "Numbers"},
    "digits",
)
STATE_ORDER = Option(
    "state_order",
    "State order",
    "The paper lists 00, 10, 01, 11; MATLAB lists 00, 01, 10, 11",
    {"paper": "The paper's", "matlab": "MATLAB's"},
    "paper",
    matters=lambda document: not document.code.is_block,  # which has no registers
)
NO_STATE_ORDER = "a block code has no registers by which to order its states"  # the reason that a warning gives
# A diagram of a large trellis shows a run of consecutive states, which begins with this one.
FIRST_STATE = Option(
    "first_state",
    "From state",
    "Where the window on a large trellis begins",
    range(2**63),  # in effect there is no upper limit
    0,
    matters=lambda document: document.code.entered_states >= _MANY_STATES,
)
# A punctured code's mother trellis is that of its encoder before puncturing.
PUNCTURED = Option(
    "punctured",
    "Puncturing",
    "Draw a punctured code step by step on its mother trellis, or with a whole period as one branch",
    {"steps": "Step by step", "periods": "A period as one branch"},
    "steps",
    matters=lambda document: document.code.puncture is not None,
)
UP_TO = Option(
    "up_to",
    "Paths up to weight",
    "Draw only the paths up to this weight; 0 takes the lightest",
    range(1000),
    0,
    is_counted=True,
    zero_means="lightest",
)


def form(key: str, choices: Mapping[str, str]) -> Option[str]:
    """Declare a choice among a view's ways to draw the same thing. The default is the fullest that can be read."""
    tip = "How it is drawn; by default in the fullest form that can be read"
    return Option(
        key,
        "Form",
        tip,
        {"auto": "Best form", **choices},
        "auto",
        own_flag="--form",
        is_counted=True,
        is_prominent=True,
    )


def switch(
    key: str, title: str, tip: str, matters: Callable[[Document], bool] = lambda _: True, default: str = "hide"
) -> Option[str]:
    """Declare an option that shows or hides a curve."""
    return Option(key, title, tip, _HIDE_OR_SHOW, default, matters=matters)


# The HWAM is the Hamming weight adjacency matrix Λ of one trellis section. Its Nth power describes N sections.
POWER = Option(
    "power",
    "Power",
    "The HWAM of one section, or of N",
    {"one": "Λ", "N": "Λ to the N"},
    "one",
    is_counted=True,
    is_prominent=True,
)
# The free spectrum is the number of error events at each weight, from the free distance on.
TERMS = Option("terms", "Terms", "How many weights of the free spectrum to count", range(1, 1001), 10, is_counted=True)

STATE_OPTIONS = (STATE_NAMES, STATE_ORDER, FIRST_STATE)
