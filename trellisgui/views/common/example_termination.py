"""Decides which termination the built-in example has in the views of decoding, and a word typed in its place.

Textbooks introduce decoding on a word with a zero tail, but the default termination of a code is tail-biting. So the
example may have a termination of its own, and the document, which holds the user's codes and settings, keeps its own
for every other view. The choice is stored among the document's options. If it stores none, as in the documents of
earlier releases and those of the command line, the example is terminated like the code. SUBCODE is zero-tail.

A word that is typed over the example in the window keeps the example's termination, and a second option records that.
Any other word, such as one from the command line, is terminated like the code.
"""

from trellisgui.codes.termination import (
    PROJECTION,
    REVERSE_TRUNCATED,
    SUBCODE,
    TAIL_BITING,
    TRUNCATED,
    Termination,
    termination_named,
)
from trellisgui.document.document import Document
from trellisgui.notation.library import library_code
from trellisgui.views.common.options import Option

# No view declares these options, so they have no flags. The window's decoding bar is their control.
EXAMPLE_TERMINATION = Option(
    "example_termination",
    "Example",
    "How the built-in example is terminated",
    {
        "as-code": "Like the code",
        "textbook": "Zero-tail, unless tail-biting was chosen",
        SUBCODE.name: "Zero-tail",
        TAIL_BITING.name: "Tail-biting",
        TRUNCATED.name: "Truncated",
        PROJECTION.name: "A stretch of a stream",
        REVERSE_TRUNCATED.name: "A stretch that ends in a zero tail",
    },
    "as-code",
)
WORD_TERMINATION = Option(
    "word_termination",
    "Word",
    "How a message or a received word of the user is terminated",
    {"as-code": "Like the code", "as-example": "Like the example"},
    "as-code",
)

_GROUP_OF_ANY_TERMINATION = "The paper"  # in the library; Forney terminates its codes in all ways


def with_textbook_example(document: Document) -> Document:
    """Ask for a zero tail in place of the default tail-biting. The caller knows that no termination was chosen."""
    return EXAMPLE_TERMINATION.set(document, "textbook")


def with_example_terminated(document: Document, termination: Termination | None) -> Document:
    """Store the choice of a zero-tail or a tail-biting example. With None, it is terminated like the code."""
    return EXAMPLE_TERMINATION.set(document, termination.name if termination else "as-code")


def with_word_like_example(document: Document) -> Document:
    """Let the user's message or received word have the termination that the example has."""
    return WORD_TERMINATION.set(document, "as-example")


def with_word_terminated(document: Document, termination: Termination) -> Document:
    """Give the word to decode a termination of its own, and leave the code's own termination alone."""
    return with_word_like_example(with_example_terminated(document, termination))


def termination_choice(document: Document) -> str:
    """Return the choice of EXAMPLE_TERMINATION that holds for the word to decode."""
    has_free_start = EXAMPLE_TERMINATION.of(document) in (PROJECTION.name, REVERSE_TRUNCATED.name)
    if has_free_start and not document.transmission.received.strip():
        return "textbook"  # only a received word can be a stretch of a stream, and no message can be encoded as one
    if document.transmission.is_example or WORD_TERMINATION.of(document) == "as-example":
        return EXAMPLE_TERMINATION.of(document)
    return "as-code"


def _states_tail_biting(document: Document) -> bool:
    """Tell whether the current code was given as tail-biting, by a script or by its source in the library."""
    listed = document.listed
    reading = listed.origin.reading
    if reading and not reading.entry and reading.termination:
        return reading.termination == TAIL_BITING.name
    entry = library_code(listed.text) or library_code(listed.name)
    if entry is None or entry.group == _GROUP_OF_ANY_TERMINATION:
        return False
    return entry.is_length_standard and entry.termination == TAIL_BITING.name


def as_decoded(document: Document) -> Document:
    """Return the document as the views of decoding see it: with the termination of the word that they show."""
    choice = termination_choice(document)
    if choice == "as-code":
        return document
    if choice != "textbook":
        termination = termination_named(choice)
    elif document.termination == TAIL_BITING and not _states_tail_biting(document):
        termination = SUBCODE
    else:
        termination = document.termination
    return with_example_terminated(document, None).with_block(termination=termination)
