"""The same measurements, saved in the ways that tools and people save them, give the same curves."""

import math
import random

import pytest

from trellisgui import CodeError
from trellisgui.notation.measurements.rate_tables import read_rate_file, read_rate_table
from trellisgui.notation.measurements.rate_units import RatePlot

BIT = ("bit", ((1, 0.05), (2.5, 0.004), (4, 6e-5)))
BLOCK = ("block", ((1, 0.4), (2.5, 0.03), (4, 7e-4)))
BIT_OF_OTHER = ("bit", BLOCK[1])


def rows(form):
    """One line for each point. The fields are x, the bit rate b, the block rate f, and the row's number i."""
    points = zip(BIT[1], BLOCK[1], strict=True)
    return "".join(form.format(i=i, x=x, b=b, f=f, s=x - 3.01) + "\n" for i, ((x, b), (_, f)) in enumerate(points))


def read(text, channel="awgn", name=""):
    curves, remarks = read_rate_table(text, RatePlot(channel, "bit", lambda: (14, 32)), name)
    rounded = [(c.errors, tuple((round(x, 4), float(f"{y:.4g}")) for x, y in c.points)) for c in curves]
    return sorted(rounded), " ".join(remarks.doubts)


AFF3CT = """[metadata]
command=aff3ct -C "RSC" -K 64 -m 1 -M 4 -R "1,2.5,4"
title=RSC (128,64)

[trace]
# * Simulation ------------------------
#    ** Noise range = 1 -> 4 dB
#    ** Bit rate    = 0.5 (1/2)
# ----------------||------------------------------------------------||------------------
# Signal Noise Ratio || Bit Error Rate (BER) and Frame Error Rate (FER) || Global throughput
#      (SNR)      ||                                                || and elapsed time
# -------|--------||------|------|------|------|------||---------|---------
#  Es/N0 |  Eb/N0 ||  FRA |   BE |   FE |  BER |  FER || SIM_THR |    ET/RT
#   (dB) |   (dB) ||      |      |      |      |      ||  (Mb/s) | (hhmmss)
# -------|--------||------|------|------|------|------||---------|---------
"""
SIONNA = "EbNo [dB] | BER | BLER | bit errors | num bits | block errors | num blocks | runtime [s] | status\n------\n"

BOTH = [
    "% EbN0 BER FER\n" + rows("  {x:.7e}  {b:.7e}  {f:.7e}"),
    "# BER vs Eb/N0\n# K = 7, N = 100\n# EbN0,BER,FER\n# seed 1\n" + rows("{x} {b} {f}"),
    "# Columns: EbN0 FER BER\n" + rows("{x},{f},{b}"),
    "Eb/N0 in dB bit error rate frame error rate\n" + rows("{x} {b} {f}"),
    "Eb / N0 [dB] BER soft FER soft\n" + rows("{x} {b} {f}"),
    "EbN0 dB soft BER soft FER\n" + rows("{x} {b} {f}"),
    "EbN0 BER (1000 bits) FER 10000 frames\n" + rows("{x} {b} {f}"),
    "Eb/N0 BER FER\n(dB) (-) (%)\n1 0.05 40\n2.5 0.004 3\n4 6e-5 0.07",
    "Eb/N0 BER FER\n[dB]\n" + rows("{x} {b} {f}"),
    "Run 3 of 2024;;\nEb/N0;BER;FER\ndB;;%\n1;0,05;40\n2,5;0,004;3\n4;6,0E-05;0,07",
    "EbN0 BER FER\n1,0 0,05 40 %\n2,5 0,004 3 %\n4,0 6e-5 0,07 %",
    "EbN0\tBER\tFER\n1\t\t0.05\t\t0.4\n2.5\t0.004\t0.03\n4\t\t6e-5\t0.0007",
    "EbN0\tBER\tFER\n" + rows("{x}\t\t{b}\t\t{f}"),
    "ebno_db,BERsoft,blockErrorRate\n" + rows("{x},{b},{f}"),
    "EbN0dB,Pb,PER,errors per frame\n" + rows("{x},{b},{f},0.5"),
    "EbN0,BER log-MAP,FER max-log\n" + rows("{x},{b},{f}"),
    "EbN0,BER,BER_low,BER_high,FER,95% CI,time (s),rate\n" + rows("{x},{b},1e-6,0.1,{f},0.01,0.3,0.5"),
    "Eb/N0 (dB),block,block from,block to,bit,bit from,bit to,trials,method\n"
    + rows("{x},{f},1e-5,0.5,{b},1e-6,0.1,2000,plain counting"),
    "   EbN0  BER  FER\n" + rows("{i}  {x}  {b}  {f}"),
    "Unnamed: 0,SNR,EbN0,BER,FER\n" + rows("{i},{s},{x},{b},{f}"),
    "# column 1: EbN0\n# column 2: FER\n# column 3: BER\n" + rows("{x} {f} {b}"),
    "EbN0,BER single precision,FER known SNR,sigma2\n" + rows("{x},{b},{f},0.5"),
    "EbN0 = 1:1.5:4;\nber = [0.05 0.004 6e-5];\nfer = [0.4 0.03 7e-4];",
    "BER,FER,EbN0\n" + rows("{b},{f},{x}"),
    "EbN0_a,EbN0_b,BER_a,FER_b\n" + rows("{x},{x},{b},{f}"),
    "Eb/N0 (dB),1,2.5,4\nBER,0.05,0.004,6e-5\nFER,0.4,0.03,7e-4",
    "Eb/N0 (dB) 1 2.5 4\nBER 0.05 0.004 6e-5\nFER (%) 40 3 0.07",
    "EbN0,metric,value\n" + rows("{x},BER,{b}\n{x},FER,{f}"),
    "EbN0,BER\n" + rows("{x},{b}") + "\nEbN0,FER\n" + rows("{x},{f}"),
    "# BER\n" + rows("{x} {b}") + "\n\n# EbN0 FER\n" + rows("{x} {f}"),
    "BER,,FER,\nX,Y,X,Y\n" + rows("{x},{b},{x},{f}"),
    AFF3CT + rows(" {s:.2f} | {x:.2f} || 250 | 640 | 100 | {b:.2e} | {f:.2e} || 0.512 | 00h00'01 x") + "# End.",
    SIONNA
    + rows(" {x} | {b:.4e} | {f:.4e} | 900 | 64000 | 100 | 1000 | 0.1 |reached target block errors")
    + " 5.5 | 0.0000e+00 | 0.0000e+00 | 0 | 64000 | 0 | 1000 | 0.9 |reached max iter\n\n"
    + "Simulation stopped as no error occurred @ EbNo = 5.5 dB.",
    "| **Eb/N₀** | BER | FER |\n|--:|:-:|---|\n"
    "| 1 | 5×10⁻² | 0.4 |\n| 2.5 | 4 x 10^-3 | .03 |\n| 4 | 6·10^(−5) | 7D-4 |",
    "\\begin{tabular}{ccc}\\toprule\n$E_b/N_0$ (dB) & \\textbf{BER} & FER (\\%) \\\\ \\midrule\n"
    "1 & $5\\times10^{-2}$ & 40 \\\\\n2{,}5 & $4 \\cdot 10^{-3}$ & 3 \\\\\n4 & \\num{6e-5} & 0.07 \\\\\n\\end{tabular}",
    "  EbN0   BER   FER\n  ____   ___   ___\n\n" + rows("  {x}   {b} ± 1e-6   {f} # converged"),
    "EbN0 = [1 2.5 4];\nber = [0.05, 0.004, ...\n 6e-5];\nfer = [0.4; 0.03; 7e-4];",
    '{"ebno_db": [1, 2.5, 4], "ber": [0.05, 0.004, 6e-5], "bler": [0.4, 0.03, 7e-4]}',
    "EbN0 =\n\n 1 2.5 4\n\nber =\n\n 1.0e-03 *\n\n 50.0 4.0 0.06\n\nfer =\n\n 0.4 0.03 0.0007",
    rows("Eb/N0 = {x} dB, BER = {b}, FER = {f}"),
    rows("EbN0: {x} BER: {b} FER: {f}"),
]
ONE = [
    rows("{x},{b}"),
    "Source:,lab\n" + rows("{x},{b}"),
    "# Created today\n# columns: 2\n" + rows(" {x} {b}"),
    "EbN0,EbN0_dB,BER\n1.259,1,0.05\n1.778,2.5,0.004\n2.512,4,6e-5",
    "# a linear code, 95 % confidence\nEbN0,BER\n" + rows("{x},{b}"),
    "dB,BER\n" + rows("{x} dB,{b}\n"),
    "EbN0,log10(BER)\n" + "".join(f"{x},{math.log10(y)}\n" for x, y in BIT[1]),
    "EbN0 -log10(BER)\n" + "".join(f"{x} {-math.log10(y)}\n" for x, y in BIT[1]),
    "Eb/N0 (linear),BER\n" + "".join(f"{10 ** (x / 10)},{y}\n" for x, y in BIT[1]),
    "EbN0,BER_percent\n1,5\n2.5,0.4\n4,0.006\n5,NaN",
    "[[1.0e+00 5.0e-02]\n [2.5e+00 4.0e-03]\n [4.0e+00 6.0e-05]]",
    "array([[1. , 0.05],\n [2.5, 0.004],\n [4. , 6e-5]])",
    "\\addplot coordinates {(1,0.05) (2.5,0.004) (4,6e-5)};",
    "EbN0 BER\n1 0.05\n# 2 0.3\n2.5 0.004\nEbN0 BER\n4 6e-5",
]
TWO_DECODERS = [
    "EbN0,soft,hard\n" + rows("{x},{b},{f}"),
    "EbN0,3 bits,1 bit\n" + rows("{x},{b},{f}"),
    "EbN0,7,3\n" + rows("{x},{b},{f}"),
    "EbN0,BER,\n,soft,hard\n" + rows("{x},{b},{f}"),
    "decoder,EbN0,BER\n" + rows("soft,{x},{b}\nhard,{x},{f}"),
    "method EbN0 BER\n" + rows("soft Viterbi {x} {b}") + rows("hard Viterbi {x} {f}"),
    "K,EbN0,BER,frames\n" + rows("7,{x},{b},100") + rows("3,{x},{f},100"),
    "# EbN0 BER\n# soft\n" + rows("{x} {b}") + "\n\n# hard decisions\n" + rows("{x} {f}"),
    "EbN0,BER,EbN0,BER\n" + rows("{x},{b},{x},{f}"),
]


@pytest.mark.parametrize(
    ("text", "curves"),
    [
        *((text, [BIT, BLOCK]) for text in BOTH),
        *((text, [BIT]) for text in ONE),
        *((text, [BIT, BIT_OF_OTHER]) for text in TWO_DECODERS),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_clear_table_is_read_without_a_doubt(text, curves):
    assert read(text) == (curves, "")


TITLES_OF_TWO_DECODERS = [
    ["soft", "hard"],
    ["3 bits", "1 bit"],
    ["7", "3"],
    ["BER soft", "BER hard"],
    ["soft", "hard"],
    ["soft Viterbi", "hard Viterbi"],
    ["K = 7", "K = 3"],
    ["soft", "hard decisions"],
    ["BER (1)", "BER (2)"],
]


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        *zip(TWO_DECODERS, TITLES_OF_TWO_DECODERS, strict=True),
        (rows("{x},{b},{f}"), ["1", "2"]),
        ("code,EbN0,BER,FER\n" + rows("a,{x},{b},{f}\nb,{x},{b},{f}"), ["a BER", "b BER", "a FER", "b FER"]),
        (
            "K,L,EbN0,BER\n" + rows("3,8,{x},{b}\n3,9,{x},{b}\n5,8,{x},{f}"),
            ["K = 3, L = 8", "K = 3, L = 9", "K = 5, L = 8"],
        ),
        ("# a\nEbN0,BER\n" + rows("{x},{b}") + "# b\nEbN0,BER\n" + rows("{x},{f}"), ["a BER", "b BER"]),
    ],
)
def test_curves_get_names_of_their_own_so_that_none_replaces_another(text, titles):
    curves, _ = read_rate_table(text, RatePlot("awgn", "bit", lambda: (1, 2)))
    assert [curve.title for curve in curves] == titles


@pytest.mark.parametrize(
    ("text", "curves", "doubt"),
    [
        ("SNR,BER\n" + rows("{x},{b}"), [BIT], "taken as Eb/N₀, unchanged"),
        ("EbN0,Frame errors\n" + rows("{x},{f}"), [BLOCK], "holds fractions"),
        ("EbN0,BER\n1,0.1\n1.259,0.1\n1.585,0.1", [("bit", ((1, 0.1), (1.259, 0.1), (1.585, 0.1)))], "looks linear"),
        ("n/a,0.1\n" + rows("{x},{b}"), [BIT], "1 left out"),
        ("code,EbN0,BER\n" + rows("a,{x},{b}") + "Total,7.5,0.1", [BIT, ("bit", ((7.5, 0.1),))], "Only one row"),
        ("# all rates in %\nEbN0,BER\n" + rows("{x},{b}"), [BIT], "not applied"),
        ("EbN0,BER\n#DIV/0!,0.1\n" + rows("{x},{b}"), [BIT], "1 left out"),
        ("level,BER\n" + rows("{x},{b}"), [BIT], "taken as Eb/N₀"),
        ("Es/N0,BER\n0,0.1", [("bit", ((3.5902, 0.1),))], "true rate 14/32"),  # 10 log₁₀(32/14)
        ("1,2.5,4\n0.05,0.004,6e-5", [BIT], "Rows are taken for columns"),
        (rows("{x},{b},{f}"), [BIT, BIT_OF_OTHER], "No heading says"),
        (rows("{i},{x},{b}"), [BIT], "number the rows"),
        ("# FER of the decoder\n" + rows("{x} {f}"), [BLOCK], "taken as block errors"),
        ("# measured against Es/N0\n" + rows("{x} {b}"), [BIT], "not applied"),
        ("EbN0,BER (×10^-3)\n1,50\n2.5,4\n4,0.06", [BIT], "units of 0.001"),
        ("EbN0,BER,FER\n1,0.05,40\n2.5,0.004,3\n4,6e-5,0.07", [BIT], "percentages"),
        ("EbN0,BER\n" + rows("{x},{b}") + "5,<1e-6", [BIT], "1 left out"),
        ("EbN0,BER\n0.O,0.1\n" + rows("{x},{b}"), [BIT], "0.O"),
        ("EbN0,BER\n2,0\n" + rows("{x},{b}"), [BIT], "zeros"),
        ("0.01,1e-4\n0.1,0.02", [("bit", ((0.01, 1e-4), (0.1, 0.02)))], "rises"),
        ("EbN0,BER\n1,0.1\n1,0.2", [("bit", ((1, 0.1), (1, 0.2)))], "several rates"),
        ("EbN0 BER FER\n1 0.05 0.4\n2 0.1", [("bit", ((1, 0.05), (2, 0.1))), ("block", ((1, 0.4),))], "fewer numbers"),
        ("EbN0,log BER\n1,-1\n2,-3", [("bit", ((1, 0.1), (2, 0.001)))], "base 10"),
        ("EbN0,log10 BER\n" + rows("{x},{b}"), [BIT], "wrong sign"),
        ("EbN0,BER\n1,0.1\n2,0.16", [("bit", ((1, 0.1), (2, 0.16)))], "rises"),
        ("EbN0,BER,FER\n" + rows("{x},{b},0"), [BIT], "only zeros"),
        (rows("{x},{b}") + "5,0", [BIT], "zeros"),
        ("EbN0,BER,other\n" + rows("{x},{b},{f}"), [BIT, BIT_OF_OTHER], "errors shown: “other”."),
        ("EbN0,BER,FER ci\n" + rows("{x},{b},{f}"), [BIT], "may hold error rates"),
        ("EbN0,BER\n" + rows("{x},{b},9"), [BIT], "more cells than the heading"),
        ("EbN0,EbN0,BER,FER\n1,2,0.1,0.3", [("bit", ((1, 0.1),)), ("block", ((2, 0.3),))], "against column 2"),
        ("p,BER\n0.1,0.01\n0.2,0.1\nEbN0,BER\n" + rows("{x},{b}"), [BIT], "The table that begins “0.1 0.01”"),
        ("3,64\nEbN0,BER\n" + rows("{x},{b}"), [BIT], "outside the table"),
    ],
)
def test_a_guess_is_a_doubt(text, curves, doubt):
    found, doubts = read(text)
    assert found == curves and doubt in doubts


@pytest.mark.parametrize(
    ("title", "channel", "cell"),
    [("p", "symmetric", "0.02"), ("crossover (%)", "symmetric", "2"), ("raw BER", "symmetric", "0.02")]
    + [(title, "erasure", "0.02") for title in ("EP", "erasure probability", "epsilon")],
)
def test_a_probability_is_the_abscissa_of_its_channel(title, channel, cell):
    assert read(f"{title},BER\n{cell},0.001", channel) == ([("bit", ((0.02, 0.001),))], "")


@pytest.mark.parametrize(
    ("text", "channel", "cause"),
    [
        ("p,BER\n0.02,0.001", "awgn", "Choose the symmetric or erasure channel"),
        ("erasure,BER\n0.02,0.001", "symmetric", "Choose the erasure channel"),
        ("EbN0,BER\n0.5,0.001", "erasure", "Choose the Gaussian channel"),
        ("sigma,BER\n0.5,0.001", "awgn", "No column holds Eb/N₀"),
        ("BER,FER\n0.01,0.1", "awgn", "No column holds Eb/N₀"),
        ("EbN0,BER\n1,5,0,002", "awgn", "decimal commas"),
        ("EbN0,bit errors,bits\n1,50,1000", "awgn", "No column holds error rates"),
        ("ber = [0.1 0.01 0.001];", "awgn", "No list gives the channel"),
        ("crossover,BER\n0.02,0.001", "erasure", "Choose the symmetric channel"),
        ("2,0.1\n3,0.01", "symmetric", "must hold probabilities"),
        ("EbN0,BER\n101,0.1", "awgn", "cannot hold 101"),
        ("EbN0,BER\n5%,0.1", "awgn", "cannot hold 5%"),
        ("EbN0 (linear),BER\n0,0.1", "awgn", "cannot hold 0"),
        ("Columns 1 through 2\n1 0.1", "awgn", "several groups"),
        pytest.param("1,0.1\n" * 2001, "awgn", "2,001 lines", id="too many rows"),
        ("nothing here", "awgn", "No row of numbers"),
    ],
)
def test_a_refusal_names_its_cause(text, channel, cause):
    with pytest.raises(CodeError, match=cause):
        read(text, channel)


def test_a_damaged_file_gives_rates_or_a_refusal():
    generator = random.Random(1)
    for text in 4 * (BOTH + ONE + TWO_DECODERS):
        for _ in range(3):
            place = generator.randrange(len(text))
            text = text[:place] + generator.choice(',;|\t\n "#%-e0(') + text[place + generator.randrange(6) :]
        try:
            curves, _ = read(text)
        except CodeError:
            continue
        assert all(points and all(abs(x) < 110 and 0 < y <= 1 for x, y in points) for _, points in curves)


@pytest.mark.parametrize(
    ("text", "channel", "curves"),
    [
        ("EbN0,ln BER\n1,-2.302585", "awgn", [("bit", ((1, 0.1),))]),
        ("EbN0,BER (dB)\n1,-30", "awgn", [("bit", ((1, 0.001),))]),
        ("EbN0,BER (%)\n1,5%\n2,1", "awgn", [("bit", ((1, 0.05), (2, 0.01)))]),
        ("EbN0,BER\n2,0.14\n1,0.1", "awgn", [("bit", ((1, 0.1), (2, 0.14)))]),
        ("EbN0,FER\n-2,1\n0,1", "awgn", [("block", ((-2, 1), (0, 1)))]),
        ("EbN0,metric,value\n1,FER (%),0.5\n2,FER (%),0.1", "awgn", [("block", ((1, 0.005), (2, 0.001)))]),
        ("BER,EbN0,FER,EbN0\n0.1,1,0.3,2", "awgn", [("bit", ((1, 0.1),)), ("block", ((2, 0.3),))]),
        ("EbN0,BER,EbN0,FER\n1,0.1,2,0.3", "awgn", [("bit", ((1, 0.1),)), ("block", ((2, 0.3),))]),
        ("EbN0_a,EbN0_b,BER_b,FER_a\n1,2,0.1,0.3", "awgn", [("bit", ((2, 0.1),)), ("block", ((1, 0.3),))]),
        ("EsN0,BER,EbN0,FER\n" + rows("{s},{b},{x},{f}"), "awgn", [BIT, BLOCK]),
        (
            "dB,BER,EbN0,FER\n1,0.2,1,0.4\n2,0.1,3,0.3",
            "awgn",
            [("bit", ((1, 0.2), (2, 0.1))), ("block", ((1, 0.4), (3, 0.3)))],
        ),
        ("EbN0,p,BER\n4,0.02,0.001", "symmetric", [("bit", ((0.02, 0.001),))]),
        ("p,BER\n0.01,0\n0.02,0.001\n0.1,0.05", "symmetric", [("bit", ((0.02, 0.001), (0.1, 0.05)))]),
    ],
)
def test_units_and_abscissas_are_applied_to_the_right_cells(text, channel, curves):
    assert read(text, channel) == (curves, "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("p,BER\n0.01,0.1\n0.1,0.01", "rises"),
        ("p,BER\n0.01,0.1\n0.1,0", "has zeros"),
        ("p,BER\n0,0.001\n0.1,0.01", "1 left out"),
    ],
)
def test_a_channel_improves_as_its_probability_falls_towards_zero(text, doubt):
    assert doubt in read(text, "symmetric")[1]


@pytest.mark.parametrize(
    ("caption", "name", "errors"),
    [("", "run", "bit"), ("", "fer_k7", "block"), ("", "ber_and_fer", "bit"), ("# BER of run 1\n", "fer_k7", "bit")],
)
def test_the_nearest_mention_says_which_errors_an_untitled_column_counts(caption, name, errors):
    assert read(caption + rows("{x} {b}"), name=name)[0] == [(errors, BIT[1])]


def test_whatever_is_left_out_gets_a_note():
    text = "first\nsecond\nthird\nEbN0,BER,frames\n1,0.1,10\n# 2,0.3,10\n3,,20\n4,0,30\n5,0,40"
    _, remarks = read_rate_table(text, RatePlot("awgn", "bit", lambda: (1, 2)))
    assert remarks.doubts == []
    assert remarks.notes == [
        "Rows behind a comment mark are skipped: 1.",
        "The line “first” is skipped, as are 2 more lines of text.",
        "Columns that hold no error rates are skipped: “frames”.",
        "Column “BER” has empty cells: 1 left out.",
        "Column “BER” has zeros, which a logarithmic axis cannot show: 2 left out.",
    ]


@pytest.mark.parametrize("data", [b"PK\x03\x04 1,0.1", b"1,0.1\n".ljust(10**6 + 1)], ids=["workbook", "too large"])
def test_a_file_that_is_no_small_text_is_refused(tmp_path, data):
    path = tmp_path / "points.csv"
    path.write_bytes(data)
    with pytest.raises(CodeError, match="no small table"):
        read_rate_file(path, RatePlot("awgn", "bit", lambda: (1, 2)))


def test_a_column_of_text_names_curves_that_have_only_two_points_each():
    text = "what,EbN0,BER\nsoft,1,0.05\nsoft,2,0.004\nhard,3,0.03\nhard,4,0.002\n"
    assert read(text)[0] == [("bit", ((1, 0.05), (2, 0.004))), ("bit", ((3, 0.03), (4, 0.002)))]
