"""The decision depth, against known values and against following the paths forwards."""

import json

import pytest

from trellisgui import distance_profile, free_spectrum, parse_code
from trellisgui.analysis.decision_depth import decision_depth
from trellisgui.cli.main import main
from trellisgui.codes.trellis import step_trellis
from trellisgui.computing.work import Work


@pytest.mark.parametrize(
    ("text", "options", "depth"),
    [
        ("(7, 5)", {}, 8),
        ("(171, 133)", {}, 28),
        ("(171, 133)", {"puncture": "101;110"}, 48),
        ("[1+D^3, 1+D+D^2+D^3]", {}, 8),  # (7, 5) times 1 + D
        ("[1, 1, 1]", {}, None),
        ("wspr", {}, None),
    ],
)
def test_known_depths(text, options, depth):
    assert decision_depth(parse_code(text, **options), Work()) == depth


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("(13, 17)", {"puncture": "110;101"}),
        ("(23, 35)", {"puncture": "1111;1000"}),
        ("[1, (1+D+D^3)/(1+D^2+D^3)]", {}),
        ("[1+D, D, 1; D^2, 1, 1+D+D^2]", {}),
        ("[1+D, 1+2D]", {"field": 3}),
    ],
)
def test_the_depth_is_that_of_the_longest_light_path(text, options):
    code = parse_code(text, **options)
    trellis = step_trellis(code)
    distance = free_spectrum(code, 1).free_distance
    light = {(phase, 0, 0) for phase in range(code.period)}
    depth = 0
    while light:
        depth += 1
        following = set()
        for phase, state, weight in light:
            for branch in trellis.branches([state]):
                total = weight + sum(
                    bool(x) for x, is_sent in zip(branch.output, code.sent_mask[phase], strict=True) if is_sent
                )
                if branch.target and total <= distance:
                    following.add(((phase + 1) % code.period, branch.target, total))
        light = following
    assert distance_profile(code, 0).decision_depth == depth


def test_the_command_gives_the_depth(capsys):
    main(["profile", "7,5", "--format", "json"])
    assert json.loads(capsys.readouterr().out)["decision_depth"] == 8
    main(["profile", "7,5"])
    assert "Decision depth 8:" in "".join(capsys.readouterr())
