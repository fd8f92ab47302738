"""Brings the JSON of an older document up to the present format."""

from typing import Any

_OWN_KEYS = ("name", "code", "text", "octal", "N", "termination", "as_entered")
_SHARED_KEYS = ("format", "max_weight", "view", "selection", "figure")
_PIN_KEYS = ("name", "code", "termination", "as_entered")


def from_version_1(data: dict[str, Any]) -> dict[str, Any]:
    """The code and its pins become the rows of a list, at one N. Version 1 ignored keys that it did not know."""

    def picked(source: Any, keys: tuple[str, ...]) -> Any:
        return {key: source[key] for key in keys if key in source} if isinstance(source, dict) else source

    pins = data.get("pins", [])
    rows = [picked(data, _OWN_KEYS)]
    for pin in pins if isinstance(pins, list) else [None]:
        rows.append(picked(pin, _PIN_KEYS) | picked(data, ("N",)) if isinstance(pin, dict) else pin)
    for style, row in enumerate(rows):
        if isinstance(row, dict):
            row["style"] = style + 1 if style else 0  # the second colour was the dual's
    return {**picked(data, _SHARED_KEYS), "version": 2, "codes": rows}
