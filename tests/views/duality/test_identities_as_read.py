"""What a reader takes from the views of duality: their formulas, curves, maps and verdicts."""

from dataclasses import replace

import numpy as np
import pytest

from tests.views.documents import beside, document, said, sheet
from tests.views.test_rules import texts
from trellisgui import CodeError
from trellisgui.analysis import perron
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.enumerators import enumerator_of
from trellisgui.views.duality import block_identity, perron_root


def test_the_formula_has_the_field_the_outputs_and_the_branches():
    made = document("[1+D, D, 1+2D] over GF(3)")
    written = "".join(texts(sheet("macwilliams-hwam", made, 400).figure, "equation/")).replace(" ", "")
    assert "(1+2x)³FΛ(y)F" in written and "/9=" in written and "y=(1−x)/(1+2x)" in written and "F=" not in written
    assert "All 9 entries agree" in said(sheet("macwilliams-hwam", made))


def test_the_table_has_the_nonzero_entries_in_the_chosen_order():
    """The dual of (5, 7) has the same graph, so both have eight branches."""
    table = KINDS["macwilliams-hwam"].sheet(document(state_order="matlab"), Page(), Work(), for_table=True).table
    assert [as_text(column.title) for column in table.columns] == ["from", "to", "Λ(x)", "transform", "Λ⊥(x)"]
    in_code = [f"{source} {target}" for source, target, entry, *_ in table.rows if any(entry.coefficients)]
    assert in_code == ["00 00", "00 10", "01 00", "01 10", "10 01", "10 11", "11 01", "11 11"]
    assert sum(any(row[4].coefficients) for row in table.rows) == 8


def test_maps_give_each_side_the_weights_of_its_own_branches():
    figure = sheet("macwilliams-hwam", document("53, 75"), 252).figure
    tags = [shape.tag for shape in figure.shapes if shape.tag]
    tips = {(tag.source, tag.target): tag.tip.split("weight ")[1][0] for tag in tags if not tag.dual}
    weights = {(r // 2, r % 32): sum((r & taps).bit_count() % 2 for taps in (0b110101, 0b101111)) for r in range(64)}
    assert tips == {pair: str(weight) for pair, weight in weights.items()}
    dual = {(s, t): entry for s, t, *_, entry in table_of("53, 75") if any(entry.coefficients)}
    expected = {f"entry {s} → {t}: least weight {len(entry.coefficients) - 1}" for (s, t), entry in dual.items()}
    assert {tag.tip.split(";")[0] for tag in tags if tag.dual} == expected


def table_of(text):
    return KINDS["macwilliams-hwam"].sheet(document(text), Page(), Work(), for_table=True).table.rows


def test_too_many_states_are_refused():
    with pytest.raises(CodeError, match="up to 256 states"):
        sheet("macwilliams-hwam", document("[1+D^9, 1+D+D^9]"))


def test_the_chart_has_the_transform_and_the_count_of_the_dual():
    """The dual of the repetition code of length 3 has one word of weight 0 and three of weight 2."""
    built = sheet("macwilliams", document("[1, 1, 1]", 1))
    assert [as_text(series.name) for series in built.figure.series] == ["transform of C", "C⊥, counted"]
    logarithms = [dict(zip(series.x, series.y, strict=True))[2] for series in built.figure.series]
    assert logarithms == pytest.approx(np.log10([3, 3]))
    assert list(built.table.rows) == [(0, 1, 1, 1), (2, 0, 3, 3), (3, 1, 0, 0)]


def test_several_codes_share_one_verdict():
    assert said(sheet("macwilliams", beside(document(sections=4), document("13, 17", 4)))).endswith("for all 2 codes.")


def test_the_roots_of_a_code_without_memory_are_its_enumerators():
    table = sheet("perron", document("[1, 1, 1]")).table
    assert [as_text(column.title) for column in table.columns] == ["x", "λ(x)", "λ⊥(x)", "transform of λ"]
    expected = [(x, 1 + x**3, 1 + 3 * x**2, 1 + 3 * x**2) for x in np.linspace(0, 1, 21)]
    assert np.array(table.rows) == pytest.approx(np.array(expected))


def test_compared_roots_differ_in_their_dashes_and_only_one_is_transformed():
    series = sheet("perron", beside(document(), document("13, 17"))).figure.series
    assert [as_text(curve.name) for curve in series].count("transform of λ") == 1
    assert len({curve.dash for curve in series}) == 5


@pytest.mark.parametrize("error", [1e-7, -1e-7, np.nan])
def test_roots_that_disagree_at_one_point_give_a_warning(error, monkeypatch):
    transformed = perron.transformed_log_root

    def spoilt(*arguments, **named):
        return transformed(*arguments, **named) + np.where(np.arange(21) == 7, error, 0)

    monkeypatch.setattr(perron_root.perron, "transformed_log_root", spoilt)
    assert sheet("perron", document()).notes[-1].tone == "warning"


@pytest.mark.parametrize("transformed_side", [None, "code", "dual"])
def test_only_a_side_that_was_counted_is_called_so(transformed_side, monkeypatch):
    def with_origin(block, *arguments):
        side = "dual" if block.dual else "code"
        return replace(enumerator_of(block, *arguments), is_transformed=side == transformed_side)

    monkeypatch.setattr(block_identity, "enumerator_of", with_origin)
    built = sheet("macwilliams", document(sections=4))
    _, code, _, dual = built.table.columns
    assert code.tip.startswith("Counted") == (transformed_side != "code")
    assert dual.tip.startswith("Counted") == (transformed_side != "dual")
    assert as_text(built.figure.series[1].name).endswith("counted") == (transformed_side != "dual")
