"""The sentences that say how compared codes differ."""

from dataclasses import replace

from tests.views.documents import beside, document, said, sheet
from trellisgui.graphics.text.rich import as_text


def listing(*texts):
    made = document(texts[0], 6, side="code", terms=3)
    for text in texts[1:]:
        made = beside(made, document(text, 6))
    return made


def test_enumerators_are_not_called_equal_if_only_one_is_whole():
    short = document("(5, 7)", 2, "subcode")  # it has length 4, and only the zero word
    longer = replace(document("(5, 7)", 12, "subcode").listed, style=1, has_own_length=True)
    text = said(sheet("comparison", replace(short, codes=(short.listed, longer)).with_max_weight(4)))
    assert "The subcode enumerators are equal at N = 2 and 12, as far as counted." in text


def test_spectra_that_differ_only_past_the_counted_terms_are_not_called_equal():
    made = listing("[1, 1+D]", "[1, 1, D]").with_view(terms=1)  # each has one event of weight 3, and none lighter
    assert "The free spectra agree in their first term, but differ later." in said(sheet("comparison", made))


def test_many_equal_codes_get_one_sentence():
    made = listing("(13, 17)", "(17, 13)", "(15, 17)", "(17, 15)")  # outputs swapped, or time reversed
    assert said(sheet("spectrum", made)).endswith("All have equal numbers of events at every weight shown.")


def test_codes_of_another_rate_are_not_shaded():
    built = sheet("spectrum", listing("(5, 7)", "(13, 17)", "(7, 5)", "(5, 7, 7)"))
    assert built.table.marked == {(0, 3), (1, 3), (2, 3)}  # 1, 2, 4 events against 0, 1, 3
    hints = [as_text(note.text) for note in built.notes if note.tone == "hint"]
    assert hints == ["Shaded cells differ from those of (5, 7); codes of other rates are not compared."]
