"""A caption is true of what is drawn, and says shared facts once."""

import pytest

from trellisgui import figure, parse_code

FAMILY = [f"best-1/2-m{memory}" for memory in range(2, 9)]


def description(*arguments, **options):
    """The words between the title and the end of the first sentence, of a table that needs no counting."""
    return figure("comparison", *arguments, **options).caption.partition(" of the ")[2]


@pytest.mark.parametrize(
    ("codes", "options", "expected"),
    [
        ("forney-1", {}, "rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²], tail-biting, N = 16 sections."),
        (
            "lte",
            {},
            "rate-1/3 LTE convolutional code with octal generators (133, 171, 165), tail-biting, N = 40 sections.",
        ),
        (
            "golay",
            {},
            "rate-4/8 Golay convolutional code with octal generators (3, 0, 2, 0, 3, 2, 2, 2; 0, 3, 2, 2, 1, 3, 2, 0; "
            "1, 1, 3, 0, 0, 1, 3, 2; 0, 1, 0, 3, 1, 1, 1, 3), tail-biting, N = 3 sections.",
        ),
        (
            "elf-152",
            {},
            "rate-1/2 convolutional code with octal generators (561, 753), tail-biting, N = 76 sections, "
            "with the outer CRC 0x1565.",
        ),
        (
            FAMILY,
            {"N": 64, "termination": "subcode"},
            "rate-1/2 convolutional codes with octal generators (5, 7), (15, 17), (23, 35), (53, 75), (133, 171), "
            "(247, 371) and (561, 753), each zero-tail terminated, N = 64 sections.",
        ),
        (
            ["lte", "gsm"],
            {"N": 12},
            "convolutional codes with octal generators (133, 171, 165) of LTE, tail-biting; "
            "(23, 33) of GSM, zero-tail terminated; each N = 12 sections.",
        ),
        (
            [parse_code("5,7"), parse_code("5,7", puncture="11;10")],
            {},
            "rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²], tail-biting, N = 16 sections: "
            "unpunctured; punctured to rate 2/3 by the pattern 11;10. "
            "A section of a punctured code is one period of its pattern.",
        ),
        (
            {"A": "gf3", "B": "5,7"},
            {"N": 4},
            "rate-1/2 convolutional codes with generator matrices [1+D, 2+D] over GF(3) (A) and "
            "[1+D², 1+D+D²] over GF(2) (B), each tail-biting, N = 4 sections.",
        ),
    ],
)
def test_the_codes_are_described_in_one_notation(codes, options, expected):
    assert description(codes, **options) == expected


def test_what_a_figure_leaves_out_is_in_its_caption_in_every_place(tmp_path):
    made = figure("enumerator", "5,7", max_weight=8, caption=True)
    made.save(tmp_path / "a.tex")
    body, _, caption = (tmp_path / "a.tex").read_text().partition("\\caption")
    assert made.caption.endswith("Weights above 8 are left out.")
    assert "Weights above 8" in caption.splitlines()[0] and "Weights above" not in body


def test_a_figure_that_cannot_be_built_still_has_a_caption():
    assert "GF(3)" in figure("enumerator", "gf3", crc="0xB").caption


def test_panels_are_named_by_their_letters_and_pass_on_their_remarks():
    caption = figure("panels", "5,7", max_weight=8, panel_a="encoder").caption
    assert caption.startswith("The rate-1/2 convolutional code with G(D) = [1+D², 1+D+D²], tail-biting, N = ")
    assert " sections. (a) Encoder circuit. (b) Weight enumerator" in caption
    assert caption.endswith(" Weights above 8 are left out.")


def test_the_encoder_of_the_dual_states_the_generators_that_it_draws():
    caption = figure("encoder", "[1+D^2+D^3, 1+D+D^2+D^3]", side="dual").caption
    assert caption.endswith("The dual has rate 1/2, with G(D) = [1+D+D²+D³, 1+D+D³].")


def test_a_family_of_patterns_says_only_once_that_it_is_punctured():
    caption = figure("enumerator", ["802.11", "802.11-2/3", "802.11-3/4"], N=8).caption
    assert "N = 8 sections: unpunctured; punctured to rate 2/3 by the pattern 11;10; to 3/4 by 110;101" in caption


@pytest.mark.parametrize(
    ("kind", "options", "start"),
    [
        (
            "trellis",
            {"side": "both"},
            "Trellis sections of the rate-1/2 convolutional code with G(D) = [1, 1+D], and of its dual.",
        ),
        ("trellis", {"side": "dual"}, "Trellis section of the dual of the rate-1/2 convolutional code"),
        ("input-output", {}, "Total input weight of the codewords of each weight, for the rate-1/2 convolutional code"),
    ],
)
def test_the_title_and_the_code_make_one_sentence(kind, options, start):
    assert figure(kind, "[1, 1+D]", **options).caption.startswith(start)


def test_an_encoder_that_is_drawn_as_entered_is_called_what_it_is():
    caption = figure("states", "6, 5", as_entered=True).caption
    assert "realised by this catastrophic encoder." in caption
    assert "Its trellis has 4 states, where a minimal one has 2 states." in caption


@pytest.mark.parametrize("kind", ["unrolled", "generator", "enumerator", "bounds", "words"])
@pytest.mark.parametrize(
    ("termination", "sentence"),
    [
        ("truncated", "is reverse-truncated: its paths start in any state and end in the zero state."),
        ("reverse-truncated", "is truncated: its paths start in the zero state and end in any state."),
        ("subcode", "is projected: its paths start and end in any state."),
        ("projection", "is zero-tail: its paths start and end in the zero state."),
    ],
)
def test_the_termination_of_a_dual_is_named_only_where_one_is_shown(kind, termination, sentence):
    assert sentence in figure(kind, "7,5", N=6, termination=termination, side="dual").caption
    assert "dual" not in figure(kind, "7,5", N=6, termination=termination, side="code").caption


def test_a_dual_with_a_crc_is_not_given_a_termination():
    caption = figure("enumerator", "7,5", N=12, termination="subcode", crc="0xB", side="both").caption
    assert "together with its CRC" in caption and "projected" not in caption


def test_an_estimate_states_the_last_weight_that_it_adds():
    assert "free spectrum at d ≤ 14" in figure("bounds", "7,5").caption  # ten weights from the free distance 5


def test_the_tail_of_a_recursive_encoder_is_not_called_zero():
    assert "zero-tail" not in figure("unrolled", "lte-turbo", N=6, termination="subcode").caption
