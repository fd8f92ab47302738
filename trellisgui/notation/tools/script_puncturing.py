"""This module finds the puncturing pattern in a script that defines a code.

The pattern is the argument of a call that is known to puncture, or else a variable with a name such as `puncpat`. A
script that has the letters "punc" outside its comments and shows no pattern is refused, since its code might otherwise
be read at the wrong rate. A setting that turns puncturing off, such as `puncpat=None`, does not count as such a sign.

A pattern has a 1 for each symbol that is sent and a 0 for each that is deleted. A Value is a number, a string or a list
as `script` has parsed it, with its place in the text for error messages. A call has its positional arguments in
`rows[0]`.
"""

import re
from dataclasses import replace
from itertools import pairwise

from trellisgui.codes.code import Code
from trellisgui.errors import CodeError
from trellisgui.notation.codes.puncturing import read_pattern
from trellisgui.notation.tools.script import Script
from trellisgui.notation.tools.script_values import Value
from trellisgui.notation.tools.signatures import is_call_of

# The calls that take a pattern. Each has a regular expression for the function's name, the pattern's place among the
# arguments (counted from 0), and its keyword, if it has one.
_PUNCTURING_CALLS = (
    ("convenc", 2, ""),
    ("vitdec", 5, ""),
    ("set_puncture_matrix", 0, ""),
    ("TerminatedConvolutionalCode", 3, "puncturing_matrix"),
    ("puncture|depuncture|puncturing|depuncturing", 1, "puncture_pattern"),
)

_NO_PATTERN = (
    "The script seems to puncture, but its pattern was not found. Give it on a line of its own, for example "
    "puncpat = [1;1;1;0]."
)


def _is_nothing(value: Value) -> bool:
    """Tell whether a value is one of the ways to say that there is no pattern: None, a null pointer, or []."""
    if value.kind == "list":
        return not value.rows
    return value.kind != "call" and value.text in ("None", "NULL", "nullptr")


def _is_pattern(value: Value) -> bool:
    """Tell whether an argument can be a pattern. A number, such as a start state, cannot."""
    return value.kind != "number" and not _is_nothing(value)


def _mentions_puncturing(script: Script) -> bool:
    """Tell whether the script has the letters "punc", other than in the name of a setting that is always nothing."""
    settings = list(script.variables.items())
    for call in script.calls:
        settings += call.keywords
        settings += [(name.text, value) for name, value in pairwise(call.rows[0]) if name.kind == "string"]  # MATLAB's
    turned_off = {name for name, value in settings if _is_nothing(value)}
    turned_off -= {name for name, value in settings if not _is_nothing(value)}
    names = re.findall(r"[\w.]+", script.text)
    return any("punc" in name.lower() and name not in turned_off for name in names)


def _patterns(script: Script) -> list[Value]:
    """Return the patterns that the script hands to calls, or else the variables that are named like a pattern."""
    candidates = []
    for call in script.calls:
        arguments = call.rows[0]
        keywords = dict(call.keywords)
        for function, place, name in _PUNCTURING_CALLS:
            if is_call_of(call, function) and (value := keywords.get(name) or next(iter(arguments[place:]), None)):
                candidates.append(value)
        # MATLAB's objects take pairs of a name and a value, as in 'PuncturePattern', [1;1;1;0].
        candidates += [after for before, after in pairwise(arguments) if before.text == "PuncturePattern"]
        candidates += [value for keyword, value in call.keywords if keyword in ("puncpat", "PuncturePattern")]
    if patterns := [value for value in candidates if _is_pattern(value)]:
        return patterns
    return [
        value
        for name, value in script.variables.items()
        if re.search(r"(?i)(?:^|[._])punc\w*$", name)
        and not re.search("(?i)source|size|len", name)
        and value.kind in ("list", "string")
        and not _is_nothing(value)
    ]


def _pattern_text(value: Value) -> str:
    """Return a pattern as the text that `read_pattern` takes. In a list of strings, each is one output's row."""
    if value.kind in ("unknown", "call") or any(cell.kind not in ("number", "string") for cell in value.cells()):
        raise CodeError(_NO_PATTERN, value.span)
    if value.kind == "string":
        return value.text
    separator = ";" if all(cell.kind == "string" for cell in value.cells()) else " "
    return ";".join(separator.join(cell.text for cell in row) for row in value.matrix())


def with_script_pattern(code: Code, script: Script) -> Code:
    """Return the code with the puncturing pattern that the script uses, if it uses any."""
    values = _patterns(script)
    patterns = {read_pattern(_pattern_text(value), code.outputs) for value in values}
    if len(patterns) > 1:
        raise CodeError("The script sets “puncture” in two different ways. Keep one of them.", values[-1].span)
    if not patterns and _mentions_puncturing(script):
        raise CodeError(_NO_PATTERN)
    if not patterns:
        return code
    return replace(code, puncture=patterns.pop())
