"""A doubt stands out as a warning, and an ordinary use gives none."""

import json
import re
import shlex

import pytest

from trellisgui import ReadingWarning, error_rate, figure, free_spectrum, parse_code, weight_enumerator
from trellisgui.cli.main import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line):
        assert main(shlex.split(line)) == 0
        output = capsys.readouterr()
        return output.out, [line for line in output.err.splitlines() if "warning:" in line]

    return command


@pytest.mark.parametrize(
    "line",
    [
        "encode 5,7 101",
        "encode forney-1 101 --crc 0x11021",
        "encode lte 1011001 --termination subcode",
        "decode 5,7 '11 0? 01 01 11'",
        "decode 5,7 '-1 -0.5 1 -2 1 0.5 1 -1 -1 -1'",
        "enumerate ccsds -N 128 --max-weight 14",
        "enumerate gsm --termination subcode --max-weight 8",
        "enumerate gsm -N 20",
        "enumerate 6,5 --as-entered",
        "spectrum gsm",
        "search neighbours gsm --seconds 0.001",
        "search neighbours gsm -N 8 --seconds 0.001",
        "figure trellis gsm -o out.tex",
        "figure enumerator 5,7 --max-weight 8 -o out.csv",
        "figure bounds lte -o out.tex",
        "figure viterbi 5,7 --termination subcode --noise-percent 40 -o out.tex",
        "figure words 5,7 --rows 1-3 -o out.md",
    ],
)
def test_an_ordinary_use_gives_no_warning(run, line):
    assert run(line)[1] == []


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("decode 5,7 '250 240 3 201 9 12 30 222 255 199' --soft", "No soft value is negative"),
        ("decode 5,7 '11 0? ?? ?? ??'", "just as likely"),
        ("encode 5,7 '101...'", "dots"),
        ("encode 5,7 101 --crc 0x8005", "degree 15.*16-bit.*0x18005"),
        ("encode lte 1011001", "uses tail-biting"),
        ("enumerate gsm --max-weight 8", "zero-tail at N = 228.*--termination subcode"),
        ("figure bounds gsm -o out.csv", "zero-tail at N = 228"),
        ("simulate gsm --ebn0 0 --trials 1", "zero-tail at N = 228"),
        ("search neighbours gsm -N 228 --seconds 0.001", "zero-tail at N = 228"),
        ("search crc gsm 1 --keep 1", "zero-tail at N = 228"),
        ("enumerate 6,5 --format json", "Catastrophic"),
        ("simulate 6,5 --ebn0 0 --trials 1", "Catastrophic"),
        ("figure bounds 5,7 --from-db 8 --to-db 2 -o out.csv", "range from 8 to 2 dB"),
        ("figure coding 5,7 --received 11010010 --noise-db 3 -o out.csv", "No noise is drawn"),
        ("figure coding 5,7 --noise-percent 5 --noise-db 9 -o out.csv", "per cent has no effect"),
        ("figure trellis 5,7 -N 4 -o out.tex", "-N has no effect"),
    ],
)
def test_a_doubt_is_marked_as_a_warning(run, line, doubt):
    assert any(re.search(doubt, warning) for warning in run(line)[1])


def test_a_share_in_per_cent_is_simulated_as_such(run):
    points = [json.loads(run(f"simulate 5,7 --crossover {p} --format json")[0])["points"] for p in ("0.1%", "0.001")]
    assert points[0] == points[1] and points[0][0]["crossover"] == 0.001


@pytest.mark.parametrize("percent", [5, 30])
def test_the_noise_flag_spoils_its_share_of_the_symbols(run, tmp_path, percent):
    run(f"figure coding 5,7 --termination subcode --message {'10' * 1000} --noise-percent {percent} -o out.json")
    rows = json.loads((tmp_path / "out.json").read_text())["rows"]
    spoilt = [a != b for row in rows for a, b in zip(row[2], row[3], strict=True)]
    assert sum(spoilt) / len(spoilt) == pytest.approx(percent / 100, rel=0.15)


def test_the_noise_keyword_draws_soft_values_of_the_right_size():
    """A log-likelihood ratio has the mean 4 Es/N₀ and the variance 8 Es/N₀, and here Es/N₀ is 1/2."""
    table = figure("coding", parse_code("5,7"), message="0" * 2000, noise_db=0).table
    values = [float(value) for row in table.rows for value in row[3].split()]
    mean = sum(values) / len(values)
    assert mean == pytest.approx(2, rel=0.05)
    assert sum((value - mean) ** 2 for value in values) / len(values) == pytest.approx(4, rel=0.08)


def test_python_warns_of_a_reduced_encoder_and_can_simulate_the_entered_one():
    """(1+D)·(1, 1+D) at N = 3, zero-tail, has one message bit and the word 11 10 01; the minimal encoder has two."""
    code = parse_code("[1+D, 1+D^2]")
    with pytest.warns(ReadingWarning, match="Catastrophic.*as_entered=True"):
        reduced = error_rate(code, 3, "subcode", crossover=0.1, precision=0.02)
    entered = error_rate(code, 3, "subcode", crossover=0.1, precision=0.02, as_entered=True)
    # Of the word's 4 ones, 3 or 4 are flipped, or 2 are and the tie is lost.
    exact = 0.1**4 + 4 * 0.1**3 * 0.9 + 3 * 0.1**2 * 0.9**2
    assert entered.block == pytest.approx(exact, rel=0.05) and reduced.block > 2 * exact
    for call in (lambda: weight_enumerator(code, 4), lambda: free_spectrum(code)):
        with pytest.warns(ReadingWarning, match="minimal encoder"):
            call()


def test_python_warns_of_a_short_crc_and_of_a_figure_s_doubts(tmp_path, caplog):
    with pytest.warns(ReadingWarning, match="0x11021"):
        weight_enumerator(parse_code("5,7"), 20, crc="0x1021")
    with pytest.warns(ReadingWarning, match="does not rise") as caught:
        figure("bounds", parse_code("5,7"), from_db=5, to_db=1).save(tmp_path / "out.csv")
    assert caught[0].filename == __file__ and "does not rise" in caplog.text
