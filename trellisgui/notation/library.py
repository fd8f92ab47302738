"""This module loads and searches the library of named codes.

The library is the file resources/library.toml, which lists the codes of standards and of published tables. A user may
type a name from it wherever a code is expected, or pick one in the library's dialog.
"""

import difflib
import re
import tomllib
from dataclasses import dataclass
from functools import cache

from trellisgui.bundled import bundled

_WITHOUT_DASHES = str.maketrans("", "", "-‐‑–—−")


@dataclass(frozen=True)
class LibraryCode:
    """This holds one named code, with its description, its published source, and the block that it is used in.

    `name` is what the user types, and `title` is what is shown.
    """

    name: str
    title: str
    group: str  # the heading under which the dialog lists it
    about: str  # a short description for the user
    source: str  # the standard or the publication
    text: str  # the code, in any notation that `reader.read_code` reads
    termination: str  # how the code is cut to a block, such as "tail-biting"
    sections: int  # N, the number of trellis sections in a block
    crc: str | None = None  # the outer CRC of the block, as text that `codes.crcs` reads
    is_length_standard: bool = False  # whether the source uses this termination and N; otherwise they are a default
    former_title: str | None = None  # the title in an earlier release, which still names this code

    @property
    def is_block(self) -> bool:
        """Tell whether this is a block code, whose generator is a constant matrix and whose word is one section."""
        return self.sections == 1


@cache
def library() -> tuple[LibraryCode, ...]:
    """Return all the named codes, in the order of the file."""
    groups = tomllib.loads((bundled("resources") / "library.toml").read_text(encoding="utf-8"))["groups"]
    entries: list[LibraryCode] = []
    for group in groups:
        # What a group states holds for each of its codes that does not say otherwise.
        defaults = {key: value for key, value in group.items() if key != "codes"}
        entries += [LibraryCode(**(defaults | code)) for code in group["codes"]]
    return tuple(entries)


def _key(name: str) -> str:
    """Return a name in the form in which names are compared: in lower case, with hyphens between its words.

    So "RM(1, 4)" becomes "rm-1-4", and "the (7, 4) Hamming code" becomes "hamming-7-4".
    """
    name = re.sub(r"^the | code$", "", name.strip().lower())
    name = re.sub(r"^([(\[][\d, ]+[)\]]) ?([a-z].*)", r"\2\1", name)  # the parameters go behind the family
    return re.sub(r"[\s_,()\[\]-]+", "-", name).strip("-")


def library_code(name: str) -> LibraryCode | None:
    """Return the code that has this name or title, or None."""
    key = _key(name)
    for entry in library():
        if any(key == _key(known) for known in (entry.name, entry.title, entry.former_title) if known):
            return entry
    return None


def search_library(query: str) -> list[LibraryCode]:
    """Return the codes whose description has every word of the query. Case and hyphens do not count.

    The description consists of the name, title, group, `about` and source. A word may also match part of a longer one.
    """
    return [
        entry
        for entry in library()
        if _has_words(query, entry.name, entry.title, entry.group, entry.about, entry.source)
    ]


def best_match(query: str) -> LibraryCode | None:
    """Return the first code that has the query's words in its name or title, or else the first that a search finds."""
    return min(search_library(query), key=lambda entry: not _has_words(query, entry.name, entry.title), default=None)


def _has_words(query: str, *texts: str) -> bool:
    """Tell whether each word of the query occurs in the texts, whatever their case, hyphens and dashes."""
    searched = " ".join(texts).lower().translate(_WITHOUT_DASHES)
    return all(word in searched for word in query.lower().translate(_WITHOUT_DASHES).split())


def similar_names(name: str) -> list[str]:
    """Suggest up to three names for an unknown one: those that begin or are spelled alike, or else a search's."""
    family = [entry.name for entry in library() if entry.name.startswith(f"{_key(name)}-")]
    close = family[:3] or difflib.get_close_matches(_key(name), [entry.name for entry in library()], cutoff=0.7)
    return close or [entry.name for entry in search_library(name)[:3]]
