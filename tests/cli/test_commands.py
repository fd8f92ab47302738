import json
import os
import re
import shlex
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import trellisgui
from tests.tools import eventually, without_display
from tests.views.documents import beside, document
from trellisgui import CodeError, load_code, parse_code, weight_enumerator
from trellisgui.cli.main import main
from trellisgui.computing.work import Work
from trellisgui.document.saving import save_document
from trellisgui.document.view import Selection
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.command import command_for, quoted
from trellisgui.views.export.files import TABLE_FORMATS, export

PROGRAM = [sys.executable, "-m", "trellisgui"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        assert main(shlex.split(line)) == status
        output = capsys.readouterr()
        return output.err if status or line.startswith("figure") else output.out

    return command


def test_the_public_names_and_json_keys(run):
    """These are promised to programs. A key may be added here, but none may go."""
    assert trellisgui.__all__ == [
        *("CodeError", "ReadingWarning", "decode", "distance_profile", "encode", "error_rate", "figure"),
        *(
            "free_spectrum",
            "hwam",
            "identify",
            "load_code",
            "minimal_trellis",
            "parse_code",
            "posteriors",
            "search_codes",
        ),
        *("search_crc", "search_puncturing", "weight_enumerator"),
    ]
    assert json.loads(run("enumerate 5,7 -N 4 --format json")) == {
        "N": 4, "termination": "tail-biting", "length": 8, "dimension": 4, "minimum_distance": 2,
        "counts": ["1", "0", "2", "4", "1", "4", "4", "0", "0"], "crc": None, "notes": [],
    }  # fmt: skip
    assert json.loads(run("hwam '[D, D, 1+D]' --format json")) == {
        "N": 1, "states": ["0", "1"], "entries": [[["1"], ["0", "1"]], [["0", "0", "0", "1"], ["0", "0", "1"]]],
        "notes": [],
    }  # fmt: skip
    assert json.loads(run("spectrum forney-1 --terms 3 --format json")) == {
        "free_distance": 5, "events": ["1", "2", "4"], "input_weights": ["1", "4", "12"], "notes": [],
    }  # fmt: skip
    assert json.loads(run("info 11,17 --format json")) == {
        "generator": "[1+D^3, 1+D+D^2+D^3]", "field": 2, "modulus": None, "puncture": None, "k": 1, "n": 2,
        "octal": {"matlab": "11, 17", "lsb": "11, 17", "left": "44, 74"}, "memory": 3, "row_degrees": [3],
        "states": "4", "free_distance": 5, "dual": "[1+D^2, 1+D+D^2]", "minimal": False, "catastrophic": True,
        "minimal_encoder": "[1+D+D^2, 1+D^2]", "notes": ["Read as octal (matlab)."], "inverted": [],
        "known_as": ["The code of Example 1, with its outputs swapped, by another encoder."],
    }  # fmt: skip


def test_flags_reach_the_code(run):
    assert (
        run("spectrum '155 117' --octal lsb --puncture 111001 --terms 2 --format csv")
        == "d,events,input weight\n5,8,42\n6,31,201\n"
    )
    assert "(8, 6, 2) code" in run("enumerate 5,7 --dual -N 4 --termination projection")
    assert "1+2D" in run("info '[1+aD, a^3]' --field 8 --modulus a^3+a^2+1")
    assert "(16, 7, 4)" in run("enumerate 11,17 -N 8 --as-entered")
    assert "Catastrophic" in run("enumerate 11,17 -N 8")
    assert r"00 & 1 & 0 & $x^{2}$ & 0 \\" in run("hwam forney-1 --dual --format latex")
    assert "1 + 14x^5 + 25x^6 + 44x^7" in run("hwam forney-1 -N 16 --max-weight 7")
    assert "tail-biting" in run("enumerate ccsds -N 8")


def test_a_document_brings_its_settings(run, tmp_path):
    save_document(document("13, 17", 9, "truncated"), tmp_path / "a.trellis")
    assert "truncated, N = 9" in run("enumerate a.trellis")
    assert "subcode, N = 5" in run("enumerate a.trellis -N 5 --termination zero-tail")


@pytest.mark.slow
def test_counts_past_pythons_limit_on_digits(run):
    counts = json.loads(run("enumerate [1] --field 256 -N 1900 --format json"))["counts"]
    assert len(counts[-1]) == 4573 and counts[-1].endswith(str(pow(255, 1900, 10**30)))


@pytest.mark.parametrize(
    "line",
    [
        "info",
        "info '[1+D,'",
        "info missing.txt",
        "info 101,111",
        "enumerate 5,7 -N 0",
        "enumerate 5,7 --termination x",
        "spectrum [1] --dual",
        "hwam wspr",
        "enumerate ccsds -N 999999999",
        "figure trellis 5,7 -o no/such/folder.pdf",
        "figure trellis 5,7 -o a.pdf --width wide",
        "figure nothing 5,7 -o a.pdf",
        "info 5,7 --field 6",
        "enumerate 5,7 --max 3",
        "enumerat",
        "info ''",
        f"figure enumerator 5,7 --table --rows {'1,' * 100}1 -o a.tex",
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line):
    message = run(line, 2)
    assert message.startswith("trellisgui: ") and message.count("\n") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_behind_standard_output():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*PROGRAM, "info", "5,7"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "trellisgui: The result cannot be written: No space left on device.\n")


def test_a_failed_export_keeps_the_old_file(run, tmp_path):
    (tmp_path / "a.csv").write_text("old")
    run("figure trellis 5,7 -o a.csv", 2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("kind", "made"),
    [
        (
            "trellis",
            document(labels="weight", side="dual", figure={"width": 7.16, "style": "mono", "captions": "letters"}),
        ),
        ("hwam", replace(document(sections=16, power="N", side="code"), max_weight=7)),
        ("hwam", document("forney-1", 1, "subcode", power="N")),
        ("states", document("[1+3D, 7+D] over GF(8)\nmodulus: a^3+a^2+1", path_side="dual")),
        ("enumerator", document("5, 7\npuncture: 11;10", 5, "subcode", figure={"font_size": 8, "transparent": True})),
        ("bounds", document(channel="erasure", error="bit", terms=3, figure={"legend": "below", "y_min": -6.5})),
        ("unrolled", document(unrolled_labels="input/output", state_names="numbers", state_order="matlab")),
        ("unrolled", document(selection=Selection("weight", weight=6))),
        ("bounds", beside(document(channel="erasure"), document("13, 17"))),
    ],
)
def test_the_copied_command_makes_the_same_figure(run, tmp_path, kind, made):
    made = replace(made, figure=replace(made.figure, embed=False))
    save_document(made, tmp_path / "a.trellis")
    run(command_for(made, KINDS[kind], "a.svg", False, "a.trellis").removeprefix("trellisgui "))
    assert (tmp_path / "a.svg").read_bytes() == export(made, KINDS[kind], "svg", Work()).data


@pytest.mark.parametrize("ending", ["pdf", "svg", "eps", "png"])
@pytest.mark.slow
def test_two_runs_give_the_same_bytes(tmp_path, ending):
    for seed in "12":
        command = [*PROGRAM, "figure", "convergence", "forney-1", "--dpi", "50", "-o", tmp_path / f"{seed}.{ending}"]
        subprocess.run(command, env=without_display(PYTHONHASHSEED=seed), check=True)
    assert (tmp_path / f"1.{ending}").read_bytes() == (tmp_path / f"2.{ending}").read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
@pytest.mark.parametrize("environment", [{}, {"QT_QPA_PLATFORM": "xcb"}, {"QT_QPA_PLATFORM": "nonsense"}])
def test_with_no_display_it_prints_the_enumerator(environment):
    done = subprocess.run(
        [*PROGRAM, "5,7", "-N", "4"], env=without_display(**environment), capture_output=True, text=True
    )
    assert (done.returncode, done.stdout[:14]) == (0, "(8, 4, 2) code")
    assert "window cannot open" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_long_work_shows_a_bar_and_stops_on_ctrl_c():
    import termios

    terminal, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    with subprocess.Popen([*PROGRAM, "enumerate", "cassini", "-N", "200"], stderr=theirs) as process:
        try:
            assert eventually(lambda: b"% |" in os.read(terminal, 4096))
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    os.close(terminal), os.close(theirs)


def test_the_copied_command_is_quoted_for_cmd_on_windows():
    words = ["trellisgui", "figure", "trellis", "[1+D^2,D]", "--puncture", "11;10", "-o", "my a.pdf"]
    assert quoted(words, "win32") == 'trellisgui figure trellis "[1+D^2,D]" --puncture "11;10" -o "my a.pdf"'
    assert shlex.split(quoted(words, "linux")) == words


def test_long_work_says_its_estimate_though_nobody_watches():
    command = [*PROGRAM, "enumerate", "cassini", "-N", "600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert re.search(r"will take about [\d,]+ (hours|days)", process.stderr.readline())
        finally:
            process.kill()


def test_python_says_it_too(caplog, monkeypatch):
    monkeypatch.setattr("trellisgui.computing.work.ANNOUNCED", 0)
    weight_enumerator(parse_code("5, 7"), 4)
    assert "This enumerator will take about" in caplog.text


def test_the_output_is_checked_before_the_work(run, monkeypatch):
    monkeypatch.setattr("trellisgui.cli.figure.export", lambda *_: pytest.fail("the work began"))
    assert "cannot be written" in run("figure enumerator cassini -N 2000 -o no/such/folder.pdf", 2)
    assert "names no format" in run("figure enumerator cassini -N 2000 -o a.jpg", 2)


@pytest.mark.parametrize("line", ["figure enumerator a.csv -o {}", "a.csv --screenshot {}"])
@pytest.mark.parametrize("output", ["a.csv", "./a.csv", "link.csv"])
def test_the_input_is_never_overwritten(run, tmp_path, line, output):
    (tmp_path / "a.csv").write_text("1+D^2,1+D+D^2")
    (tmp_path / "link.csv").symlink_to("a.csv")
    assert "is the file that the code is read from" in run(line.format(output), 2)
    assert (tmp_path / "a.csv").read_text() == "1+D^2,1+D+D^2"


def test_a_document_keeps_its_field(run, tmp_path):
    save_document(document("gf4"), tmp_path / "a.trellis")
    assert "over its own GF(4)" in run("info a.trellis --field 3", 2)
    assert "GF(4)" in run("info a.trellis --field 4")
    assert "--field has no effect" in run("figure trellis a.trellis --field 2 -o a.tex")
    assert "--octal has no effect" in run("figure trellis a.trellis --octal lsb -o a.tex")


FLAGS = [
    *("-N 20", "--termination subcode", "--max-weight 1", "--as-entered", "--side dual", "--labels weight"),
    *("--state-names numbers", "--state-order matlab", "--power N", "--terms 2", "--weight-offset 1", "--measure rate"),
    *("--channel erasure", "--error bit", "--width 5in", "--style mono", "--legend below", "--x-max 0.5", "--dpi 50"),
    *("--captions none", "--standalone", "--form whole", "--up-to 7", "--depth 2", "--input 11"),
]


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_flag_is_honoured_or_answered(kind, tmp_path, capsys):
    def outcome(flag):
        code = "[1+D^3, 1+D+D^2+D^3]" if flag == "--as-entered" else "13,17"
        if kind in ("comparison", "convergence", "distance") and flag in ("--terms 2", "--termination subcode"):
            return None  # these bear only on a comparison
        files = []
        for extra in ([], flag.split()):
            context = (
                ["--power", "N"] if kind == "hwam" and flag.split()[0] in ("--max-weight", "--termination") else []
            )
            status = main(["figure", kind, code, *context, *extra, "--no-source", "-o", str(tmp_path / "a.tex")])
            files.append((tmp_path / "a.tex").read_text())
        said = capsys.readouterr().err
        is_answered = said if status else f"{flag.split()[0]} has no effect" in said
        return None if is_answered or files[0] != files[1] else flag

    # Each of these is honoured, and gives the same file: the value is already what this figure has.
    the_same = {"--captions none", "--legend below", "--form whole"}
    the_same |= {"--max-weight 1"} if kind == "unrolled" else set()
    the_same |= {"--termination subcode"} if kind in ("viterbi", "bcjr") else set()  # its example is zero-tail
    the_same |= {"--state-order matlab"} if kind in ("words", "tree") else set()  # until states are numbered
    the_same |= {"--style mono"} if kind == "capture" else set()  # without a capture, nothing is in colour
    the_same |= set() if KINDS[kind].figure else {"--width 5in"}  # a table that fits keeps its own width
    assert set(filter(None, map(outcome, FLAGS))) <= the_same


@pytest.mark.parametrize("code", ["forney-1", pytest.param("ccsds", marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", KINDS)
def test_a_refused_format_names_formats_that_work(kind, code, tmp_path, capsys):
    def write(ending):
        return main(["figure", kind, code, "-N", "3", "--dpi", "30", "-o", str(tmp_path / f"a.{ending}")])

    assert write("jpg") == 2
    offered = re.findall(r"\.(\w+)", capsys.readouterr().err.partition("name in")[2])
    assert "tex" in offered and ("json" in offered) == KINDS[kind].has_table
    # The picture formats share one path, and so do the tables.
    assert [ending for ending in offered if ending in ("png", "tex", "json") and write(ending)] == []


def test_a_note_reaches_every_table_format(run, tmp_path):
    for ending in TABLE_FORMATS:
        said = run(f"figure input-output lte-turbo -N 7 --table -o a.{ending}")
        assert "feedback cannot close every input" in said
        assert ("feedback cannot close" in (tmp_path / f"a.{ending}").read_text("utf-8")) == (ending != "csv")
    assert "minimal encoder [1+D+D², 1+D²]" in run("figure spectrum 11,17 -o a.csv")
    save_document(beside(document("shearer-mceliece-2"), document("shearer-mceliece-1")), tmp_path / "a.trellis")
    assert "equal for every N" in run("figure comparison a.trellis -o a.csv")
    assert run("figure comparison a.trellis -o a.json") == ""
    assert (
        "The free spectra are equal at every weight." in json.loads((tmp_path / "a.json").read_text("utf-8"))["notes"]
    )


@pytest.mark.parametrize("command", ["enumerate", "hwam", "spectrum"])
def test_a_reports_note_reaches_every_format(command, capsys):
    for form in ("text", "json", "latex", "csv"):
        assert main([command, "11,17", "--format", form]) == 0
        output = capsys.readouterr()
        assert "Catastrophic" in (output.err if form == "csv" else output.out)


def test_a_legacy_code_page_spells_symbols_out():
    environment = without_display(PYTHONIOENCODING="cp1252")
    assert b"s/s'" in subprocess.check_output([*PROGRAM, "hwam", "5,7"], env=environment)


@pytest.mark.slow
def test_a_notebooks_backend_does_not_stop_an_export(tmp_path):
    environment = without_display(MPLBACKEND="no_such_backend")
    subprocess.run([*PROGRAM, "figure", "trellis", "5,7", "-o", tmp_path / "a.pdf"], env=environment, check=True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("bad", [None, 2.0, object(), [1], -1])
def test_arguments_of_any_wrong_type_raise_code_errors(bad):
    code = parse_code("5, 7")
    calls = [
        lambda: load_code(bad),
        lambda: parse_code(bad),
        lambda: parse_code("5, 7", field=bad),
        lambda: parse_code("5, 7", octal=bad),
        lambda: code.impulse_response(bad),
        lambda: weight_enumerator(bad, 4),
        lambda: weight_enumerator(code, bad),
        lambda: weight_enumerator(code, 4, bad),
        lambda: trellisgui.hwam(code, bad),
        lambda: trellisgui.free_spectrum(code, bad),
    ]
    for call in calls:
        with pytest.raises(CodeError):
            call()


def test_profile_and_search_as_json(run):
    profile = json.loads(run("profile 5,7 --depth 5 --format json"))
    assert profile["column_distances"] == [2, 3, 3, 4, 4, 5] and profile["slope"] == "1/2"
    assert profile["bounds"] == {"heller": 5, "griesmer": 5, "singleton": 6} and profile["mds"] is False
    found = json.loads(run("search crc 13,17 6 -N 70 --keep 1 --format json"))
    assert (found["exhaustive"], found["tried"], found["candidates"]) == (True, 32, "32")
    assert found["results"][0]["crc"] == "0x63" and found["results"][0]["counts"][0] == "735"
    assert "133, 171" in run("search codes 1/2 6 --keep 1")
    assert "--method" in run("search codes 1/2 30", 2)
    assert "Not exhaustive" in run("search codes 1/2 9 --method local --seconds 0.01")


def test_a_crc_goes_wherever_a_termination_does(run):
    assert json.loads(run("enumerate lte-pbch --max-weight 10 --format json"))["dimension"] == 24
    assert json.loads(run("enumerate lte-pbch --crc none --max-weight 10 --format json"))["dimension"] == 40
    assert "(32, 13) code" in run("simulate 5,7 --crc 0xB --ebn0 2 --trials 100")
    assert "without the CRC" in run("figure growth 5,7 --crc 0xB -o a.csv")


def test_the_dual_keeps_its_crc_in_a_figure(run, tmp_path):
    """(5, 7) has the dual (7, 5). Its words here are those of the multiples of x³+x+1, wound round 6 sections."""
    weights = Counter()
    for a, b, c in product((0, 1), repeat=3):
        bits = np.convolve([a, b, c], [1, 0, 1, 1]) % 2
        outer = bits ^ np.roll(bits, 2)
        weights[int(outer.sum() + (outer ^ np.roll(bits, 1)).sum())] += 1
    run("figure enumerator 5,7 --dual --crc 0xB -N 6 --side code -o a.csv")
    rows = [line.split(",") for line in (tmp_path / "a.csv").read_text().splitlines()[1:]]
    assert {int(row[0]): int(row[1]) for row in rows if int(row[1])} == weights


def test_none_is_no_crc_in_python_too():
    assert weight_enumerator(parse_code("5, 7"), 4, crc="none").counts == (1, 0, 2, 4, 1, 4, 4, 0, 0)


def test_values_that_python_cannot_test_or_format_raise_code_errors():
    code, array = parse_code("5, 7"), np.array([1, 0])
    for call in (
        lambda: weight_enumerator(code, 4, as_entered=array),
        lambda: trellisgui.hwam(code, dual=array),
        lambda: trellisgui.figure("enumerator", code, as_entered=array),
        lambda: trellisgui.error_rate(code, 4, ebn0=1, precision=Fraction(7, 2)),
    ):
        with pytest.raises(CodeError):
            call()
