"""Decides which termination the built-in example has, which the views of decoding show until a word is entered.

Textbooks introduce decoding on a word with a zero tail, but the default termination of a code is tail-biting. So the
example may have a termination of its own, and the document, which holds the user's codes and settings, keeps its own
for every other view. The choice is stored among the document's options. If it stores none, as in the documents of
earlier releases and those of the command line, the example is terminated like the code. SUBCODE is zero-tail.
"""

from trellisgui.codes.termination import SUBCODE, TAIL_BITING, Termination, termination_named
from trellisgui.document.document import Document
from trellisgui.notation.library import library_code
from trellisgui.views.common.options import Option

# No view declares this option, so it has no flag. The window's decoding bar is its control.
EXAMPLE_TERMINATION = Option(
    "example_termination",
    "Example",
    "How the built-in example is terminated",
    {
        "as-code": "Like the code",
        "textbook": "Zero-tail, unless tail-biting was chosen",
        SUBCODE.name: "Zero-tail",
        TAIL_BITING.name: "Tail-biting",
    },
    "as-code",
)

_GROUP_OF_ANY_TERMINATION = "The paper"  # in the library; Forney terminates its codes in all ways


def with_textbook_example(document: Document) -> Document:
    """Ask for a zero tail in place of the default tail-biting. The caller knows that no termination was chosen."""
    return EXAMPLE_TERMINATION.set(document, "textbook")


def with_example_terminated(document: Document, termination: Termination | None) -> Document:
    """Store the choice of a zero-tail or a tail-biting example. With None, it is terminated like the code."""
    return EXAMPLE_TERMINATION.set(document, termination.name if termination else "as-code")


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
    """Return the document as the views of decoding see it: with the example's termination, if they show the example."""
    choice = EXAMPLE_TERMINATION.of(document)
    if choice == "as-code" or not document.transmission.is_example:
        return document
    if choice != "textbook":
        termination = termination_named(choice)
    elif document.termination == TAIL_BITING and not _states_tail_biting(document):
        termination = SUBCODE
    else:
        termination = document.termination
    return with_example_terminated(document, None).with_block(termination=termination)
