"""A row's own length and a text's own modulus are kept apart from what the document shares."""

from dataclasses import replace

from tests.views.documents import beside, document
from trellisgui.document.comparing import _with_information_exact
from trellisgui.document.inheritance import options_after
from trellisgui.document.text_or_file import open_text_or_file
from trellisgui.notation.reading import Options


def test_a_code_with_its_own_length_does_not_move_the_shared_information():
    """The second code carries an even number of bits, so 9 must become 10 if it takes part."""
    both = beside(document("5, 7", 9), document("[1+D, D, 1+D; D, 1, 1]"))
    apart = replace(both, codes=(both.codes[0], replace(both.codes[1], has_own_length=True)))
    assert [_with_information_exact(replace(made, information=9)).information for made in (both, apart)] == [10, 9]


def test_a_modulus_from_a_flag_is_handed_on_to_the_next_text():
    row = open_text_or_file("[1+D, 1+aD]", Options(8, "a^3+a^2+1")).document.listed
    assert open_text_or_file("[1, a+D]", options_after(row)).document.code.field == row.code.field
