"""Give the codes in a plot of error rates short names in one notation, such as K = 7 or rate 3/4.

A short name states only the features in which the compared codes differ. K is the constraint length, one more than the
encoder's memory. A code with a constant generator is named by its length and dimension instead, as in (24, 12). The
plot's caption describes the codes in full, so a note here need only say which has which name.

The document holds the user's list of codes, and each row of that list has a title. A ShownCode is one of those codes,
or its dual, as it appears in the plot, and a BlockCode is a code terminated after N sections. A code is counted on a
minimal encoder unless the user wants it "as entered". A remark is a sentence for the printed caption, and a hint is one
for the screen alone. `Rich` is text that may hold formulas, and () is the empty text.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from trellisgui.codes.block import BlockCode
from trellisgui.codes.writing import name_pattern, write_matrix
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode, generated_title
from trellisgui.errors import CodeError
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.rich import Rich, as_text, joined, math_text, plain, rich
from trellisgui.notation.library import library_code
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options
from trellisgui.notation.writers import write_octal
from trellisgui.typography import with_superscripts
from trellisgui.views.common.shown_codes import ShownCode
from trellisgui.views.error_rates.channel_options import ERROR
from trellisgui.views.error_rates.notes import is_unfair

_LONGEST_LIBRARY_NAME = 10  # characters; a longer title, such as 802.11 rate 3/4, is no short name
_LONGEST_NAME = 36  # characters; codes whose features need more are numbered instead

_Feature = Callable[[BlockCode], Rich]  # words for one property of a code, which are empty if it goes without saying


class CodeNames(NamedTuple):
    """This holds the short name of each shown code, which is empty for a single code, and the notes on them."""

    short: dict[ShownCode, Rich]
    notes: list[Note]


# Each of the next functions is a _Feature.


def _field(block: BlockCode) -> Rich:
    return plain(str(block.code.field))


def _rate(block: BlockCode) -> Rich:
    return plain(f"rate {block.code.k}/{block.code.n}")


def _constraint_length(block: BlockCode) -> Rich:
    return math_text(f"K = {block.code.memory + 1}")


def _states(block: BlockCode) -> Rich:
    return plain(f"{block.code.entered_states} states")


def _octal(block: BlockCode) -> Rich:
    return plain(f"({write_octal(block.code, 'matlab')})")


def _polynomials(block: BlockCode) -> Rich:
    return plain(with_superscripts(write_matrix(block.code)))


def _termination(block: BlockCode) -> Rich:
    return plain("zero-tail" if block.termination.name == "subcode" else block.termination.name)


def _crc(block: BlockCode) -> Rich:
    return plain(f"CRC {block.crc_name}" if block.crc_name else "no CRC")


def _sections(block: BlockCode) -> Rich:
    return math_text(f"N = {block.sections}")


def _pattern(block: BlockCode) -> Rich:
    return plain(f"punctured by {name_pattern(block.code.puncture)}" if block.code.puncture else "")


def _as_entered(block: BlockCode) -> Rich:
    return plain("as entered" if block.as_entered and not block.crc_name else "")


def _worded(block: BlockCode, features: Sequence[_Feature]) -> Rich:
    """Return these features of a code, separated by commas."""
    return joined(filter(None, (feature(block) for feature in features)), plain(", "))


def _distinct(blocks: Sequence[BlockCode], features: Sequence[_Feature]) -> int:
    """Return how many different descriptions these features give to the codes."""
    return len({_worded(block, features) for block in blocks})


def _generators(blocks: Sequence[BlockCode]) -> _Feature:
    """Return the one notation for all the codes' generators: octal if all are binary, and otherwise polynomials."""
    return _octal if all(block.code.q == 2 for block in blocks) else _polynomials


def _naming_features(blocks: Sequence[BlockCode]) -> list[_Feature]:
    """Return the features of the names: each main one that differs, and each lesser one that parts more codes."""
    has_one_input = all(len(block.code.generator) == 1 for block in blocks)
    # With several inputs, authors define K in different ways, so the number of states is given instead.
    size = _constraint_length if has_one_input else _states
    main_features: list[_Feature] = [_field, _rate, size, _termination, _crc]
    features = [main for main in main_features if _distinct(blocks, [main]) > 1]
    generators = _generators(blocks)
    for lesser in (generators, _sections, _pattern, _as_entered):
        if _distinct(blocks, [*features, lesser]) > _distinct(blocks, features):
            features.append(lesser)
    if generators in features and size in features:  # the generators show the size too
        features.remove(size)
    return features


def _is_made_from_generator(row: ListedCode) -> bool:
    """Tell whether a row's title only writes out its generator, as it does if the code was never given a name."""
    if row.title == generated_title(row.code):
        return True
    if library_code(row.title):
        return False
    typed, _, _ = row.title.partition(" punct")  # the title of a punctured code ends with its rate
    try:
        return read_code(typed, Options(field=row.code.q)).code.outputs == row.code.outputs
    except CodeError:
        return False


def _given_names(document: Document, shown: Sequence[ShownCode]) -> list[Rich]:
    """Return the names that the codes already have and should keep, with () for each of the others.

    A name from the user is kept, unless two codes share it or it only writes out the generator. A title from the
    library of known codes is kept only if it is the short name of a standard, such as GSM, and every code then has a
    name.
    """
    rows = [document.codes[shown_code.index] for shown_code in shown]
    titles = [row.title for row in rows]
    names = []
    for row in rows:
        entry = library_code(row.title)
        is_suitable = entry is None or (entry.group == "Standards" and len(row.title) <= _LONGEST_LIBRARY_NAME)
        is_kept = is_suitable and titles.count(row.title) == 1 and not _is_made_from_generator(row)
        names.append(plain(row.title) if is_kept else ())
    if all(names):
        return names
    return [() if library_code(title) else name for title, name in zip(titles, names, strict=True)]


def _hint(blocks: Sequence[BlockCode], names: Sequence[Rich], in_every_name: Sequence[_Feature]) -> list[Note]:
    """Return a sentence for the screen on the features that differ but are not `in_every_name`, if there are any."""
    generators = _generators(blocks)
    features = [generators, _field, _pattern, _termination, _crc, _sections, _as_entered]
    unsaid = [feature for feature in features if feature not in in_every_name and _distinct(blocks, [feature]) > 1]
    entries = []
    for block, name in zip(blocks, names, strict=True):
        if description := _worded(block, unsaid):
            entries.append(name + plain(" is ") + description)
    if not entries:
        return []
    ending = ", with generators in octal." if _octal in unsaid else "."
    return [Note(plain("Here ") + joined(entries, plain("; ")) + plain(ending), "hint")]


def _remark(names: Sequence[Rich], features: Sequence[_Feature]) -> list[Note]:
    """Return a sentence that pairs the names with the codes, unless a caption's own words make that plain.

    The caption states each code's field, rate, termination and so on, but not its K or its number of states. `features`
    is empty if the codes are merely numbered.
    """
    if features and not {_constraint_length, _states} & set(features):
        return []
    lengths = [as_text(name).removeprefix("K = ") for name in names]
    if all(map(str.isdecimal, lengths)):
        return [remark(f"In the order listed, the codes have the constraint lengths $K$ = {', '.join(lengths)}.")]
    separator = plain("; " if len(features) > 1 else ", ")
    ending = ", where $K$ is the constraint length." if _constraint_length in features else "."
    text = plain("In the order listed, the codes are labelled ") + joined(names, separator) + rich(ending)
    return [Note(text, "remark")]


def _with_block(name: Rich, block: BlockCode) -> Rich:
    """Add the block's length and dimension to a name, as in "rate 2/3, (72, 42)"."""
    noun = " block" if "(" in as_text(name) else ""  # the pair must not be taken for more generators
    return name + plain(f", ({block.length}, {block.dimension()}){noun}")


def _convolutional_names(document: Document, shown: Sequence[ShownCode], is_mixed: bool) -> CodeNames:
    """Name the codes that have memory. `is_mixed` says that the plot also has block codes."""
    if not shown:
        return CodeNames({}, [])
    blocks = [document.codes[shown_code.index].block for shown_code in shown]
    if len(shown) == 1:  # there is no other such code from which it could differ
        (given_name,) = _given_names(document, shown)
        title = document.codes[shown[0].index].title
        name = title if len(title) <= _LONGEST_NAME else f"{blocks[0].code.entered_states}-state code"
        return CodeNames({shown[0]: given_name or plain(name)}, [])
    features = _naming_features(blocks)
    made_up = [_worded(block, features) or plain("minimal") for block in blocks]  # the other code is "as entered"
    if len(set(made_up)) < len(blocks) or max(len(as_text(name)) for name in made_up) > _LONGEST_NAME:
        made_up = [plain(f"code {number}") for number in range(1, len(blocks) + 1)]
        features = []
    given = _given_names(document, shown)
    names = [own or made for own, made in zip(given, made_up, strict=True)]
    notes = _hint(blocks, names, [] if any(given) else features)
    if not all(given) and not is_mixed:  # the remark goes through all the codes of the caption
        notes += _remark(names, features)
    return CodeNames(dict(zip(shown, names, strict=True)), notes)


def _block_code_name(row: ListedCode, blocks: Sequence[BlockCode]) -> Rich:
    """Name a code with a constant generator, such as "Golay (24, 12)". `blocks` holds all such codes in the plot."""
    block = row.block
    name = plain(row.title)
    if len(row.title) > _LONGEST_NAME or _is_made_from_generator(row):
        name = plain(f"({block.code.n}, {block.code.k}) code")
        if _distinct(blocks, [_field]) > 1:
            name += plain(" over ") + _field(block)
    if block.sections > 1:
        name += plain(f", {block.sections} blocks")
    if block.crc:
        name += plain(", ") + _crc(block)
    return name


def _block_code_names(document: Document, shown: Sequence[ShownCode]) -> dict[ShownCode, Rich]:
    """Name the codes that have constant generators. Equal names get the codes' numbers in the plot."""
    rows = {each: document.codes[each.index] for each in shown if each.code.is_block}
    blocks = [row.block for row in rows.values()]
    names = {each: _block_code_name(row, blocks) for each, row in rows.items()}
    repeated = [each for each, name in names.items() if list(names.values()).count(name) > 1]
    return names | {each: names[each] + plain(f", no. {shown.index(each) + 1}") for each in repeated}


def code_names(document: Document, shown: Sequence[ShownCode]) -> CodeNames:
    """Return the short names of the shown codes, which are all codes or all duals. A dual is named after its code.

    If the blocks carry such unequal information that this can decide the comparison, the name of each convolutional
    code also states its block.
    """
    if len(shown) == 1:
        return CodeNames({shown[0]: ()}, [])
    convolutional = [shown_code for shown_code in shown if not shown_code.code.is_block]
    names, notes = _convolutional_names(document, convolutional, is_mixed=len(convolutional) < len(shown))
    if is_unfair([shown_code.block.dimension() for shown_code in shown], ERROR.of(document) == "bit"):
        names = {shown_code: _with_block(name, shown_code.block) for shown_code, name in names.items()}
    names |= _block_code_names(document, shown)
    dual_of = plain("dual of " if shown[0].dual else "")
    return CodeNames({shown_code: dual_of + names[shown_code] for shown_code in shown}, notes)
