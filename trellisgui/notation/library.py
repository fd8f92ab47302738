"""The library of named codes."""

import difflib
import re
import tomllib
from dataclasses import dataclass
from functools import cache

from trellisgui.bundled import bundled


@dataclass(frozen=True)
class LibraryCode:
    name: str
    title: str
    group: str
    about: str
    source: str
    text: str  # in any notation
    termination: str
    sections: int
    crc: str | None = None
    is_length_standard: bool = False  # whether the source uses this termination and N; otherwise they are a default
    former_title: str | None = None  # it was released, so it still reads as this code


@cache
def library() -> tuple[LibraryCode, ...]:
    """In the file, what a group states holds for each of its codes that does not say otherwise."""
    groups = tomllib.loads((bundled("resources") / "library.toml").read_text(encoding="utf-8"))["groups"]
    return tuple(
        LibraryCode(**{**{key: value for key, value in group.items() if key != "codes"}, **code})
        for group in groups
        for code in group["codes"]
    )


def _key(name: str) -> str:
    return re.sub(r"[\s_]+", "-", name.strip().lower())


def library_code(name: str) -> LibraryCode | None:
    key = _key(name)
    for entry in library():
        if any(key == _key(known) for known in (entry.name, entry.title, entry.former_title) if known):
            return entry
    return None


def search_library(query: str) -> list[LibraryCode]:
    """The codes whose description has every word of the query."""
    words = query.lower().replace("-", "").split()
    described = (
        (e, " ".join((e.name, e.title, e.group, e.about, e.source)).lower().replace("-", "")) for e in library()
    )
    return [entry for entry, description in described if all(word in description for word in words)]


def similar_names(name: str) -> list[str]:
    close = difflib.get_close_matches(_key(name), [entry.name for entry in library()], cutoff=0.7)
    return close or [entry.name for entry in search_library(name)[:3]]
