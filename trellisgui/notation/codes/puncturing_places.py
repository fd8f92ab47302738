"""This module reads a puncturing pattern that is given as a list of the places that are deleted, or that are kept.

The symbols of the unpunctured codeword are numbered in the order of transmission. The text says what the list holds,
how many symbols it covers before it begins again, and the number of the first symbol:

    delete 3, 4 of 6 from 0
    keep 1, 2, 5 of 8 from 1
    delete 15, 19, ..., 587 except 39, 87, ..., 567 of 588 from 0

Standards differ on the first number, and a wrong guess would give another code of the same rate. So it may be left out
only where the list shows it: by holding 0, by holding the last place counted from 1, or by ending in −1 as
libosmocore's arrays of deleted places do. A list that covers a whole frame is simply a pattern of that length.
"""

import re

from trellisgui.codes.patterns import MAX_PATTERN
from trellisgui.errors import CodeError, excerpt

_KEEPING = r"keep|kept|sen[dt]|transmit(?:ted)?"
_DELETING = r"delete[d]?|remove[d]?|drop(?:ped)?|omit(?:ted)?"
VERBS = rf"{_KEEPING}|{_DELETING}"  # a list in a code's text begins with one of these

_EXAMPLE = "“delete 3, 4 of 6 from 0”"
_VERB = re.compile(rf"\b(?:(?P<keeps>{_KEEPING})|{_DELETING})\b:?")
_LENGTH = re.compile(
    r"\b(?:(?:out )?of(?: every| each)?|(?:in )?(?:every|each)) (\d{1,9})\b(?: bits| symbols| places)?"
)
_FIRST = re.compile(r"\b(?:(?:count|number)(?:ed|ing) )?from (\d{1,9})\b|\b([01])[- ]based\b")
# What may stand around the numbers: GSM's C(15), an array's name and brackets, and a few words.
_FILLER = re.compile(r"\A[^=]{0,80}=|\b[a-z]\(|[][(){},;]|\b(?:and|the|places?|positions?|bits?|symbols?)\b")
_END_MARK = re.compile(r"(?<![\d ])\s*-1\b[\s,]*(?=[]})a-z]|\Z)")  # the −1 that ends an array of libosmocore
# A place, a range such as 4-9 or 4..9, or MATLAB's first:last and first:stride:last.
_ITEM = re.compile(r"(?P<first>\d{1,9})(?:(?:-|\.\.|:(?:(?P<stride>[1-9]\d{0,8}):)?)(?P<last>\d{1,9}))?")
_DOTS = "..."


def is_list_of_places(text: str) -> bool:
    """Tell whether a pattern's text is meant as a list of places, and not as zeros and ones."""
    text = text.lower()
    return any(sign.search(text) for sign in (_VERB, _LENGTH, _END_MARK))


def read_places(text: str) -> list[int]:
    """Return the flat pattern that a list of places describes: for each symbol 1 if it is sent, and otherwise 0."""
    text, end_marks = _END_MARK.subn(" ", text.lower())
    text = " ".join(text.replace("…", _DOTS).split())
    verbs = list(_VERB.finditer(text))
    if len(verbs) > 1 or not (verbs or end_marks):
        raise CodeError(f"Begin a list of places with one word, “delete” or “keep”, as in {_EXAMPLE}.")
    length = _stated_number(_LENGTH, text)
    if not length:
        raise CodeError(
            f"Say how many symbols the list of places covers before it repeats, as the 6 does in {_EXAMPLE}. "
            "For a whole frame, count its symbols before puncturing, with the tail."
        )
    if length > MAX_PATTERN:
        raise CodeError(f"The list of places covers {length:,} symbols. Use at most {MAX_PATTERN:,}.")
    first = _stated_number(_FIRST, text)
    for phrase in (_VERB, _LENGTH, _FIRST, _FILLER):
        text = phrase.sub(" ", text)
    listed, _, excepted = text.partition("except")
    places = _without(_places(listed), _places(excepted))
    if first is None:
        first = 0 if end_marks else _evident_first(places, length)
    is_kept = bool(verbs and verbs[0]["keeps"])
    return _flat_pattern(places, length, first, is_kept)


def _flat_pattern(places: list[int], length: int, first: int, is_kept: bool) -> list[int]:
    """Return `length` zeros and ones, given the places that are kept, or else deleted, counted from `first`."""
    if first > 1:
        raise CodeError("Places are counted from 0 or from 1.")
    flat = [int(not is_kept)] * length
    for place in places:
        if not first <= place < first + length:
            raise CodeError(
                f"There is no place {place} to puncture: counted from {first}, "
                f"the last of {length} symbols is {first + length - 1}."
            )
        if flat[place - first] == is_kept:
            raise CodeError(f"The place {place} is listed twice. Give each place once.")
        flat[place - first] = int(is_kept)
    return flat


def _stated_number(phrase: re.Pattern[str], text: str) -> int | None:
    """Return the number in a phrase such as "of 588" or "from 0", or None if the text lacks that phrase."""
    matches = list(phrase.finditer(text))
    if len(matches) > 1:
        raise CodeError(f"The list of places has both “{matches[0][0]}” and “{matches[1][0]}”. Keep one of them.")
    return int(matches[0][matches[0].lastindex or 1]) if matches else None


def _evident_first(places: list[int], length: int) -> int:
    """Return the number of the first symbol where the places leave no choice, and otherwise ask for it."""
    if 0 in places:
        return 0
    if length in places:
        return 1
    raise CodeError("Say how the places are counted: add “from 0”, as GSM and libosmocore count, or “from 1”.")


def _without(places: list[int], excepted: list[int]) -> list[int]:
    """Return the places without those that follow the word "except", each of which must be among them."""
    if strays := set(excepted) - set(places):
        raise CodeError(f"The place {min(strays)} stands after “except”, but is not in the list before it.")
    left_out = set(excepted)
    return [place for place in places if place not in left_out]


def _places(text: str) -> list[int]:
    """Return the numbers in a text of places and ranges. Three dots continue the stride of the two places before."""
    places: list[int] = []
    items = iter(text.replace(_DOTS, f" {_DOTS} ").split())
    for item in items:
        if item == _DOTS:
            last = next(items, "")
            if len(places) < 2 or places[-1] <= places[-2] or not re.fullmatch("[0-9]{1,9}", last):
                raise CodeError("Dots need two rising places before them and one after, as in 15, 19, ..., 587.")
            places += _run(places[-1], places[-1] - places[-2], int(last))[1:]
        elif match := _ITEM.fullmatch(item):
            places += _run(int(match["first"]), int(match["stride"] or 1), int(match["last"] or match["first"]))
        else:
            raise CodeError(f"The list of places holds {excerpt(item)}. Write it as in {_EXAMPLE}.")
        if len(places) > MAX_PATTERN:
            raise CodeError(f"The list has too many places. Use at most {MAX_PATTERN:,}.")
    return places


def _run(first: int, stride: int, last: int) -> range:
    """Return the places from `first` to `last` at this stride, which must hit the last one."""
    if last < first or (last - first) % stride:
        raise CodeError(f"Strides of {stride} from the place {first} do not lead to {last}.")
    if last > MAX_PATTERN:
        raise CodeError(f"The place {last:,} is too large. A pattern covers at most {MAX_PATTERN:,} symbols.")
    return range(first, last + 1, stride)
