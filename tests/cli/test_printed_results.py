"""What each command prints and refuses, compared whole with values that were worked by hand."""

import io
import json
import shlex

import pytest

from tests.views.documents import document
from trellisgui.cli.main import main
from trellisgui.document.saving import save_document


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        assert main(shlex.split(line)) == status
        output = capsys.readouterr()
        return output.out, [line.removeprefix("trellisgui: ") for line in output.err.splitlines()]

    return command


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def test_a_simulation_without_errors_gives_an_upper_bound(run):
    """No error in 100 blocks leaves a rate of up to 3.6 % at 95 % (1 − 0.025^(1/100)), or about so by Wilson."""
    titles, row = rows(run("simulate 5,7 -N 6 --crossover 1e-9 --trials 100 --format csv")[0])
    found = dict(zip(titles, row, strict=True))
    assert [found[title] for title in ("block", "block from", "bit", "bit from", "trials")] == [*"0000", "100"]
    assert float(found["block to"]) == float(found["bit to"]) == pytest.approx(0.036, rel=0.05)


def test_a_simulations_table_and_json_agree(run):
    line = "simulate 5,7 -N 6 --termination subcode --ebn0 -1,2 --trials 400 --seed 3"
    _, *table = rows(run(f"{line} --format csv")[0])
    data = json.loads(run(f"{line} --format json")[0])
    for row, point in zip(table, data["points"], strict=True):
        expected = [point["ebn0"], point["block"], *point["block_interval"], point["bit"], *point["bit_interval"], 400]
        assert list(map(float, row[:-1])) == pytest.approx(expected, rel=1e-3)
    assert [point["ebn0"] for point in data["points"]] == [-1, 2] and data["seed"] == 3
    assert run(line)[0].startswith("(12, 4) code, subcode, N = 6\n")
    assert json.loads(run(f"{line} --seed 4 --format json")[0])["points"] != data["points"]


def test_decode_counts_the_errors_and_erasures(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"1? 01 10 01 1?")))
    assert run("decode 5,7 -") == (
        "101\n",
        [
            "Zero-tail, with a tail of 2 steps. --termination has others.",
            "The decoded codeword differs from the received word in 1 of 10 places.",
            "The erasures, 2 in all, are not counted there.",
        ],
    )
    assert run("decode '[1, 1]' '1.5 -0.5 -2 0.25' --posteriors")[0] == "1 -1.75\n"


def test_encode_takes_a_file_the_dual_and_a_crc(run, tmp_path):
    (tmp_path / "m.txt").write_text("1")
    assert run("encode 13,17 m.txt --dual")[0] == "11111011\n"  # the dual is (1+D+D²+D³, 1+D+D³)
    assert run("encode '[1, 1]' 1 --crc 0xB --termination tail-biting") == (
        "11001111\n",
        ["The CRC is 0xB = x^3+x+1, of degree 3."],
    )


def test_a_documents_termination_is_named_where_encode_overrules_it(run, tmp_path):
    save_document(document("5, 7", termination="truncated"), tmp_path / "a.trellis")
    assert run("encode a.trellis 1")[1][0] == (
        "warning: The document uses truncated, but this command takes zero-tail unless told otherwise. "
        "Add --termination truncated, or subcode."
    )
    assert run("info a.trellis --octal lsb")[1] == [
        "warning: --octal has no effect: a document holds its code as polynomials."
    ]


def test_info_lists_the_facts_of_a_punctured_code(run):
    facts = dict(line.split("  ", 1) for line in run("info '13, 17' --puncture '11;10' --octal lsb")[0].splitlines())
    facts = {name: value.strip() for name, value in facts.items()}
    assert facts["generator"] == "[1+D+D^3, 1+D+D^2+D^3]" and facts["octal, matlab"].startswith("15, 17 ")
    wanted = {"read as": "octal (lsb)", "puncturing": "11;10", "rate": "2/3", "memory": "3", "states": "8"}
    assert {name: facts[name] for name in wanted} == wanted
    data = json.loads(run("info '171, -133' --format json")[0])
    assert [data[key] for key in ("inverted", "k", "n", "memory", "states", "free_distance")] == [
        [2],
        1,
        2,
        6,
        "64",
        10,
    ]
    assert "constraint length  7\n" in run("info ccsds")[0]


@pytest.mark.parametrize(
    ("line", "table"),
    [
        ("enumerate '[1, 1+D]' -N 2 --termination subcode", "w,A_w 0,1 1,0 2,0 3,1 4,0"),
        ("enumerate '[1, 1, 1]' -N 1 --dual", "w,A_w 0,1 1,0 2,3 3,0"),
        ("spectrum 5,7 --terms 2", "d,events,input weight 5,1,1 6,2,4"),
    ],
)
def test_a_report_as_csv(run, line, table):
    assert " ".join(run(f"{line} --format csv")[0].splitlines()) == table


def test_a_profile_lists_the_code_and_its_reverse(run):
    """(1+D+D², 1+D) starts with weight 2, and its reverse (1+D+D², D+D²) with weight 1."""
    data = json.loads(run("profile '[1+D+D^2, 1+D]' --depth 1 --format json")[0])
    assert (data["column_distances"], data["reverse_column_distances"]) == ([2, 2], [1, 2])


def test_a_cut_matrix_says_so_only_if_something_is_cut(run):
    notes = [json.loads(run(f"hwam 5,7 -N 3 --max-weight {weight} --format json")[0])["notes"] for weight in (5, 6)]
    assert notes == [["Weights above 5 are left out."], []]


def test_a_compatible_pattern_sends_what_the_given_one_does(run):
    line = "search puncturing 5,7 3 5 --puncture '101;110' --keep 9 --format json"
    results = json.loads(run(f"{line} --compatible")[0])["results"]
    assert {result["puncture"] for result in results} == {"111;110", "101;111"}


def test_convert_takes_other_names_and_warns_of_what_the_tool_cannot_do(run):
    assert run("convert 5,7 --to poly2trellis") == run("convert 5,7 --to MATLAB")
    text, (warning,) = run("convert 5,7 --puncture '11;10' --to commpy")
    assert "#!" in text and warning.startswith("warning: ")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("search codes 1/2 2 --termination subcode", "--termination needs -N here."),
        ("search codes 1/2 2 --seed 1", "--seed belongs to --method random or local."),
        ("search codes 2 2", "“2” is no rate such as 1/2"),
        ("search puncturing 5,7 2 3 --compatible", "--compatible needs a code that is punctured already."),
        ("decode 5,7 1101000111 --posteriors", "--posteriors needs soft values"),
        ("decode 5,7 missing.txt", "missing.txt cannot be read"),
        ("encode 5,7 102", "Symbol 3 is “2”, but GF(2) has the symbols 0 to 1."),
        ("encode gf4 014", "Symbol 3 is “4”, but GF(4) has the symbols 0 to 3."),
        ("info '[1, D; 0, 1]' --dual", "the zero code"),
        ("spectrum 5,7 --terms 10001", "from 1 to 10000"),
        ("simulate 5,7 --ebn0 1 --precision 1.1", "from 0.0001 to 1"),
        (
            "figure spectrum 5,7 --depth 2 -o a.csv",
            "--depth cannot be used here: the view “spectrum” has no such option",
        ),
        ("figure spectrum 5,7 --crc 0xB -o a.csv", "--crc cannot be used here"),
    ],
)
def test_a_refusal_names_its_cause(run, line, cause):
    (message,) = run(line, status=2)[1]
    assert cause in message


def test_the_encoder_is_drawn_with_the_crc_that_a_flag_gives(run):
    assert "with the outer CRC 0xB" in run("figure encoder 5,7 --crc 0xB --caption --dpi 30 -o a.png")[0]


def test_the_figure_of_a_matrix_takes_its_power_and_side_from_the_flags(run, tmp_path):
    """The dual of (1, 1+D, D) has a branch of weight 3 from state 0 to itself."""
    run("figure hwam '[1, 1+D, D]' --dual -o a.csv")
    run("figure hwam '[1, 1+D]' -N 2 --side code -o b.csv")
    corners = [rows((tmp_path / name).read_text("utf-8-sig"))[1][1].replace(" ", "") for name in ("a.csv", "b.csv")]
    assert corners == ["1+x^3", "1+x^3"]


def test_info_describes_an_encoder_with_two_registers_and_an_inverted_output(run):
    facts = {line[:18].strip(): line[19:] for line in run("info '[1+D, D, 1+D; D, 1, 1] inverted: 3'")[0].splitlines()}
    assert (facts["inverted outputs"], facts["constraint length"]) == ("3", "2")


def test_a_delayed_encoder_is_neither_minimal_nor_catastrophic(run):
    data = json.loads(run("info '[D, D+D^2]' --format json")[0])
    assert (data["minimal"], data["catastrophic"]) == (False, False)


def test_the_dual_is_converted(run):
    assert run("convert '[1, 1, 1]' --dual --to matlab")[0] != run("convert '[1, 1, 1]' --to matlab")[0]


def test_a_simulation_of_the_dual_has_its_dimension(run):
    assert run("simulate '[1, 1, 1]' --dual -N 2 --crossover 0.1 --trials 1")[0].startswith("(6, 4) code")


@pytest.mark.parametrize(("flag", "is_said"), [("", True), ("--soft", False)])
def test_soft_values_are_pointed_out_unless_they_were_announced(run, flag, is_said):
    notes = run(f"decode 5,7 '-1 -0.5 1 -2 -1 -1' {flag}")[1]
    assert any("taken as soft" in note for note in notes) == is_said
