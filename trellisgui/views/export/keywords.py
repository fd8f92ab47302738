"""Applies the keyword arguments of the public function `figure` to a document.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings.

The keywords are the flags of the command `figure`, with _ for -. Each is a figure setting that every view has, such as
`width`; an option of this view, such as `side`; or one of the arguments in `given_inputs.py`, such as `message`. A
keyword that is none of these, or has an impossible value, raises CodeError with the reason. The keyword `inputs` gives
the encoder's inputs whose paths are drawn, and `points` a file of measured error rates. WORD_KEYS are the keywords that
describe the word to decode. A panel is one of several views that are set together as one figure.
"""

import operator
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from numbers import Integral, Real
from typing import Any

import msgspec

from trellisgui.document.document import Document
from trellisgui.document.figure_edits import ENDS, with_axis_end
from trellisgui.errors import CodeError, excerpt, warn
from trellisgui.graphics.formats.lengths import inches
from trellisgui.graphics.settings import FigureSettings
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.options import NO_STATE_ORDER, STATE_ORDER, ListOption, Option
from trellisgui.views.decoding.document_word import with_noise_drawn
from trellisgui.views.export.given_inputs import WORD_KEYS, with_inputs, with_points, with_words

_SETTINGS = {field.name for field in fields(FigureSettings)}
_MAX_AXIS_END = 1e300  # near the largest float; the comparison with it also refuses NaN


def _python_number(value: Any) -> Any:
    """Convert a number of another type, such as numpy's, to an int or a float. Leave any other value as it is."""
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return operator.index(value)
    if isinstance(value, Real):
        return float(value)
    return value


def _keyword(option: Option[Any]) -> str:
    """Return the keyword that stands for an option, such as state_order for the flag --state-order."""
    return option.flag.removeprefix("--").replace("-", "_")


def _with_setting(document: Document, kind: Kind, name: str, value: Any) -> Document:
    """Set a field of FigureSettings, after checking the value's type and range. A length may be text with a unit."""
    if name in ENDS:  # x_min, x_max, y_min and y_max
        is_plot = kind.as_printed(document).figure == "chart"
        if not is_plot or not isinstance(value, int | float) or not abs(value) <= _MAX_AXIS_END:
            raise CodeError(f"{name} is a number, and belongs to a plot.")
        return with_axis_end(document, kind.name, name, float(value))
    if name in ("width", "height") and isinstance(value, str):
        value = inches(value)
    try:
        return replace(document, figure=msgspec.convert(vars(document.figure) | {name: value}, FigureSettings))
    except msgspec.ValidationError as error:
        raise CodeError(f"{name} cannot be {excerpt(repr(value))}: {str(error).partition(' - at')[0]}.") from None


def _with_option(document: Document, kind: Kind, name: str, value: Any) -> Document:
    """Set the view's option of this name. Several panels may each have one, and all that allow the value get it."""
    options = kind.options_in(document)
    named = [option for option in options if _keyword(option) == name]
    if not named:
        known = ", ".join(dict.fromkeys(map(_keyword, options))) or "none"
        raise CodeError(f"The view “{kind.name}” has no option {excerpt(name)}. Its own are: {known}.")
    if isinstance(named[0], ListOption):
        is_list = isinstance(value, Iterable) and not isinstance(value, str)
        return named[0].set(document, ",".join(map(str, value)) if is_list else str(value))
    fitting = [option for option in named if option.allows(value)]
    if not fitting:
        choices = named[0].choices
        if isinstance(choices, range):
            allowed = f"a whole number from {choices[0]} to {choices[-1]}"
        else:
            allowed = " or ".join(choices)
        raise CodeError(f"For the view “{kind.name}”, {name} is {allowed}, not {excerpt(repr(value))}.")
    for option in fitting:
        document = option.set(document, value)
    return document


def with_keywords(document: Document, kind: Kind, keywords: Mapping[str, Any]) -> Document:
    """Return the document with all the keywords applied for this view.

    A doubt, such as a skipped line in the file of points, is raised as a Python warning.
    """
    names = keywords.keys() - {"inputs", "points", *WORD_KEYS}
    # The panels are chosen first, since each brings options of its own. The options then decide which settings apply.
    for name in sorted(names, key=lambda name: (not name.startswith("panel_"), name in _SETTINGS)):
        value = _python_number(keywords[name])
        if name in _SETTINGS:
            document = _with_setting(document, kind, name, value)
        else:
            document = _with_option(document, kind, name, value)
    inputs = keywords.get("inputs", ())
    if isinstance(inputs, str):
        inputs = [inputs]
    if not isinstance(inputs, list | tuple) or not all(isinstance(text, str) for text in inputs):
        raise CodeError("inputs are given as texts of symbols, such as ['1011', 'sent=110'].")
    document = with_words(document, kind, {key: _python_number(keywords.get(key)) for key in WORD_KEYS})
    # A keyword that sets a level of noise also asks for such noise to be put on the word that is decoded.
    option_keys = {option.key for option in kind.options_in(document) if _keyword(option) in names}
    document, noise_doubts = with_noise_drawn(document, option_keys, kind.name)
    document, _, doubts = with_points(document, kind, keywords.get("points"))
    warn((*noise_doubts, *doubts))
    if STATE_ORDER.key in option_keys and not STATE_ORDER.matters(document):
        warn([f"state_order is ignored, since {NO_STATE_ORDER}."])
    return with_inputs(document, kind, inputs)
