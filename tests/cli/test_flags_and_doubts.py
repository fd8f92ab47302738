"""Each flag reaches the result, and each doubt is printed once."""

import json
import shlex

import pytest

from tests.views.documents import document
from trellisgui.cli import searching
from trellisgui.cli.arguments import parse_arguments
from trellisgui.cli.loading import with_flags
from trellisgui.cli.main import main
from trellisgui.document.opening import Opened
from trellisgui.document.view import Selection


@pytest.fixture
def run(capsys):
    def command(line):
        assert main(shlex.split(line)) == 0
        return capsys.readouterr()

    return command


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("encode 'fec.cc_encoder_make(80, 7, 2, [79, 109], 0, fec.CC_TAILBITING)' 1", "The text uses tail-biting"),
        ("decode 5,7 '11 01 11 ...'", "dots"),
        ("info '[1, a] over GF(8)\nmodulus: a^3+a^2+1' --modulus a^3+a+1", "--modulus has no effect"),
        ("enumerate gsm -N 228 --max-weight 1", "GSM is zero-tail at N = 228"),
        ("enumerate '[1+D, 1+D^2]' -N 2 --format csv", "Catastrophic"),
    ],
)
def test_a_doubt_is_printed_once_as_a_warning(run, line, doubt):
    assert ["warning:" in said for said in run(line).err.splitlines() if doubt in said] == [True]


def test_json_carries_the_doubts_about_a_text(run):
    assert "If the text means" in run("info '23, 35 # commpy' --format json").out


def test_a_code_without_redundancy_has_no_dual_in_json(run):
    assert json.loads(run("info '[1, D; 0, 1]' --format json").out)["dual"] is None


def test_flags_keep_the_selection_and_may_cut_at_the_weight_zero():
    selection = Selection("weight", weight=6, index="2")
    opened = Opened(document("5, 7", selection=selection), is_document=True, is_whole=True, warnings=())
    changed = with_flags(opened, parse_arguments(["enumerate", "CODE", "-N", "9", "--max-weight", "0"]))
    assert (changed.sections, changed.max_weight, changed.selection) == (9, 0, selection)


def test_a_maximum_weight_is_mentioned_only_if_it_cuts(run):
    whole, reached, cut = (run(f"enumerate 5,7 -N 4 {flag}").out for flag in ("", "--max-weight 8", "--max-weight 7"))
    assert whole == reached != cut


def test_the_profile_of_the_dual_has_its_distance(run):
    assert json.loads(run("profile '[1, 1, 1]' --dual --depth 1 --format json").out)["free_distance"] == 2


def test_a_code_may_be_mds_without_being_mdp(run):
    """The free distance 6 meets the Singleton bound, but the input 1 2 gives 111 010, so d₁ is 4 and not 5."""
    data = json.loads(run("profile '[1+D, 1+2D, 1+D] over GF(3)' --format json").out)
    assert (data["mds"], data["mdp"]) == (True, False)


def test_the_seed_reaches_the_search(run, monkeypatch):
    seeds = []
    finished = searching.finished

    def noting_the_seed(search, *others):
        seeds.append(search.seed)
        return finished(search, *others)

    monkeypatch.setattr(searching, "finished", noting_the_seed)
    run("search codes 1/2 2 --method random --seed 7")
    assert seeds == [7]
