"""This module converts the JSON of an older `.trellis` file to the present format, before `format.py` checks it.

Version 1 held one code at the top level, and a list of "pins": other codes that were pinned beside it for comparison,
at the same N. Version 2 holds them all in one list, "codes". The "style" of a row in that list is the number of its
colour and marker.

Version 3 adds settings that change results, such as a CRC's preset. A release that reads only version 2 would ignore an
unknown key and show other numbers, so the higher version makes it refuse the file.
"""

from typing import Any

_MAIN_CODE_KEYS = ("name", "code", "text", "octal", "N", "termination", "as_entered")
_DOCUMENT_KEYS = ("format", "max_weight", "view", "selection", "figure")
_PIN_KEYS = ("name", "code", "termination", "as_entered")
_FIRST_PIN_STYLE = 2  # version 1 drew the code in the first colour, and its dual in the second


def migrated(data: dict[str, Any]) -> dict[str, Any]:
    """Return a document's JSON in the present version, converted one version at a time."""
    if data["version"] == 1:
        data = _from_version_1(data)
    if data["version"] == 2:
        data = _from_version_2(data)
    return data


def _from_version_2(data: dict[str, Any]) -> dict[str, Any]:
    """Return version 3 of a document's JSON. Each new key has a default that means what version 2 did."""
    return data | {"version": 3}


def _from_version_1(data: dict[str, Any]) -> dict[str, Any]:
    """Return version 2 of a document's JSON, in which the code and its pins are the rows of one list.

    Unknown keys are dropped, as version 1 ignored them. A malformed pin stays malformed, so that `format.py` reports
    it.
    """
    rows: list[Any] = [_picked(data, _MAIN_CODE_KEYS) | {"style": 0}]
    pins = data.get("pins", [])
    if not isinstance(pins, list):
        pins = [None]  # a row that the schema will refuse
    for style, pin in enumerate(pins, _FIRST_PIN_STYLE):
        if isinstance(pin, dict):
            rows.append(_picked(pin, _PIN_KEYS) | _picked(data, ("N",)) | {"style": style})
        else:
            rows.append(pin)
    return {**_picked(data, _DOCUMENT_KEYS), "version": 2, "codes": rows}


def _picked(source: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: source[key] for key in keys if key in source}
