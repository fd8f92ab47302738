"""Writes a figure's caption as an author would: what is drawn, of which codes, and what the reader must also know.

A view is one way to look at a code, such as its trellis, and a Kind is the record that declares a view. A Document
holds the user's codes and settings. Building a view gives a Sheet, which holds its figure, title and notes. An Input
names a part of the document that a view depends on, such as the number N of trellis sections.

A caption has three parts. The Sheet supplies the first words and the closing remarks, since only the code that built it
knows what was really drawn. `code_phrases.py` describes the codes in between, as far as the figure depends on them. The
result is Rich text, which is prose with formulas in it.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.termination import TAIL_BITING
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.text.rich import Rich, as_text, joined, plain, rich
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.gestures import typed_input
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import POWER
from trellisgui.views.common.selected_path import padded_inputs
from trellisgui.views.common.shown_codes import compared_codes
from trellisgui.views.common.shown_trellis import one_side
from trellisgui.views.export.code_phrases import described
from trellisgui.views.export.dual_termination import dual_termination_sentences
from trellisgui.views.search.title import search_title

_LONGEST_INPUT = 40  # characters of a typed input that a caption still quotes
_BOTH_SIDES = re.compile(r" of the codes? and (?:its dual|their duals)$")
_DUAL = re.compile(r"\bduals?\b|⊥")
_OF_SOMETHING = re.compile(r" (?:of|for) (?:the|five) ")


def caption_for(document: Document, kind: Kind, sheet: Sheet | None = None) -> Rich:
    """Return the caption of one view of the document.

    `sheet` is the view as it was built for print. Without it nothing is counted, and the caption only names the view
    and the codes. That suits a table, whose notes are printed under it.
    """
    if Input.SEARCH in kind.inputs and document.search:
        return search_title(document.search.question)
    if Input.CAPTURE in kind.inputs:  # its code may be one that was found, and not the current
        title = sheet.title if sheet and sheet.title else plain(kind.title)
        remarks = [note.text for note in sheet.notes if note.is_printed] if sheet else []
        return joined([title + plain("."), *remarks], plain(" "))
    document = kind.as_shown(document)
    inputs = _stated_inputs(document, kind)
    codes = [document.listed]
    if Input.OTHER_CODES in inputs:
        codes = [listed for _, listed in compared_codes(document, terminated=Input.TERMINATION in inputs)]
    title = sheet.title if sheet and sheet.title else plain(_plain_title(kind, document))
    subject = described(codes, inputs)
    if sheet and kind.has_panels:  # the sheet's notes go on to say what each panel shows
        sentences = [_as_sentence(subject)]
    else:
        sentences = [_first_sentence(title, subject, len(codes))]

    terminated = [listed for listed in codes if not listed.block.is_one_word]
    sentences += _length_sentences(document, terminated, inputs)
    if terminated and Input.TERMINATION in inputs and _shows_dual(document, kind, sheet):
        sentences += dual_termination_sentences([listed.block for listed in terminated], Input.CRC in inputs)
    if Input.SELECTION in inputs and not document.selection.kept:  # one sentence would not describe several paths
        sentences += _input_sentences(document, inputs)
    if sheet:
        sentences += dict.fromkeys(note.text for note in sheet.notes if note.is_printed)
    return joined(sentences, plain(" "))


def codes_sentence(document: Document, kind: Kind) -> Rich:
    """Return a sentence that only describes the current code, as far as the view depends on it."""
    document = kind.as_shown(document)
    return _as_sentence(described([document.listed], _stated_inputs(document, kind)))


def _length_sentences(document: Document, codes: Sequence[ListedCode], inputs: Input) -> list[Rich]:
    """Say what N counts if only some of the codes are punctured, and how it was chosen if the codes differ in it."""
    if len(codes) <= 1 or Input.SECTIONS not in inputs:
        return []
    sentences = []
    if len({bool(listed.code.puncture) for listed in codes}) > 1:
        sentences.append(plain("A section of a punctured code is one period of its pattern."))
    # The user may ask that all codes carry the same number of information symbols, in place of having the same N.
    if all(listed.block.nominal_dimension() == document.information for listed in codes):
        sentences.append(rich(f"Each $N$ is chosen for {document.information} information symbols."))
    return sentences


def _shows_dual(document: Document, kind: Kind, sheet: Sheet | None) -> bool:
    """Tell whether a dual is shown. A figure says so in its title or its remarks, and a table follows its option."""
    if sheet is None:
        return any(option.of(document) != "code" for option in kind.options if option.flag == "--side")
    title = sheet.title or plain(_plain_title(kind, document))
    return any(_DUAL.search(as_text(text)) for text in (title, *(note.text for note in sheet.notes if note.is_printed)))


def _as_sentence(codes: Rich) -> Rich:
    """Make a sentence of a description of codes, which begins with "the"."""
    return (codes[0]._replace(text="T" + codes[0].text[1:]), *codes[1:], *plain("."))


def _input_sentences(document: Document, inputs: Input) -> list[Rich]:
    """Quote a typed input, unless it is too long. In a figure of N sections it is padded or cut as its path is."""
    typed = typed_input(document)
    zeros = ""
    if typed and Input.SECTIONS in inputs:
        if Input.TERMINATION not in inputs:  # a ring is tail-biting, whichever termination is chosen
            document = document.with_block(termination=TAIL_BITING)
        padded = padded_inputs(document, one_side(document))
        typed = _as_typed(document, padded)
        if len(typed) > _LONGEST_INPUT:
            while len(padded) > len(document.selection.inputs) and not any(padded[-1]):
                padded.pop()
            typed = _as_typed(document, padded)
            zeros = ", followed by zeros,"
    if not typed or len(typed) > _LONGEST_INPUT:
        return []
    return [plain(f"The path of the input {typed}{zeros} is highlighted.")]


def _as_typed(document: Document, sections: list[tuple[int, ...]]) -> str:
    return typed_input(document.with_selection(replace(document.selection, inputs=tuple(sections))))


def _first_sentence(title: Rich, codes: Rich, count: int) -> Rich:
    """Join what is drawn to the description of the `count` codes that it is drawn of."""
    words = as_text(title)
    if _BOTH_SIDES.search(words):  # those words are in the last run of the title, after any formula
        subject = (*title[:-1], title[-1]._replace(text=_BOTH_SIDES.sub("", title[-1].text)))
        return subject + plain(" of ") + codes + plain(", and of its dual." if count == 1 else ", and of their duals.")
    if _OF_SOMETHING.search(words) and not words.endswith(("dual", "duals", ",")):
        return title + plain(", for ") + codes + plain(".")  # a second "of the" would be hard to follow
    return title + plain(" of ") + codes + plain(".")


def _plain_title(kind: Kind, document: Document) -> str:
    """Return the first words of a caption for a view whose builder gives none."""
    if kind.has_panels:
        lettered = zip("abcd", kind.panel_views(document), strict=False)
        return ", ".join(f"({letter}) {_plain_title(panel, document)}" for letter, panel in lettered) or kind.title
    sides = {option.of(document) for option in kind.options if option.flag == "--side"}
    return f"{kind.title} of the dual" if "dual" in sides else kind.title


def _stated_inputs(document: Document, kind: Kind) -> Input:
    """Return the parts of the document whose values the caption should state."""
    inputs = Input.NONE
    unselected = document.with_selection(Selection())  # a selected path does not change what the figure is of
    for view in kind.panel_views(document) or [kind]:
        if POWER in view.options and POWER.of(document) == "one":  # one section's matrix has no N or termination
            inputs |= Input.AS_ENTERED
        else:
            inputs |= view.reads(unselected) & ~view.unstated(document)
    return inputs
