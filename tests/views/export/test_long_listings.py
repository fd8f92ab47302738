"""A list of words fits one page of LaTeX by default, and is whole in the formats for data."""

from tests.views.documents import document
from trellisgui.computing.work import Work
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.files import table_text


def test_only_latex_is_cut_and_only_unasked():
    made = document("(5, 7)", 60)  # the 60 shifts of one event
    latex = table_text(made, KINDS["words"], "tex", Work())
    printed_lines = latex.text.count("\\\\")  # LaTeX ends each line of a table with two backslashes
    assert 30 < printed_lines < 55 and latex.warnings[0].startswith("Only the first")
    assert table_text(made, KINDS["words"], "csv", Work()).text.count("\n") == 1 + 60
    assert table_text(made.with_view(listed=60), KINDS["words"], "tex", Work()).warnings == ()


def test_chosen_rows_may_lie_beyond_the_first_page():
    made = document("(5, 7)", 60, figure={"rows": "59-60"})
    assert "Only 2 of the 60 rows are listed." in table_text(made, KINDS["words"], "tex", Work()).text
