"""Each view follows exactly the settings and options that bear on what it shows.

A builder sees only `Kind.relevant(document)`, so a setting that a declaration omits is ignored without a word. The
tables here say what each view means, and a new view must be added to them.
"""

from dataclasses import replace

import pytest

from tests.views.documents import beside, document
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.view import Selection
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.inputs import Input

# It has a message, since the example that is decoded without one chooses its own termination.
START = replace(document("5, 7", 12, "subcode"), transmission=Transmission("1011"))
CHANGED = {
    "N": START.with_block(sections=13),
    "termination": START.with_block(termination=TAIL_BITING),
    "entered": START.with_block(as_entered=True),
    "crc": START.with_block(crc=Crc(0xB)),
    "limit": START.with_max_weight(9),
    "others": beside(START, document("13, 17")),
    "state": START.with_selection(Selection("state", source=1)),
    "weight": START.with_selection(Selection("weight", weight=6)),
    "word": replace(START, transmission=Transmission("1101")),
    # `relevant` does not look into these four, so any value serves.
    "simulated": replace(START, simulated=("a point",)),
    "measured": replace(START, measured=("a point",)),
    "search": replace(START, search="a search"),
    "capture": replace(START, capture="a capture"),
}

BLOCK = "N termination entered"  # these decide the words of the terminated code
CLICKS = "state weight"  # a diagram shows whatever is selected
DECODING = "termination crc word"  # the word gives the length, and the encoder is always the entered one
SETTINGS = {
    # One section, or the unterminated code, has no N and no termination.
    "trellis": f"entered others {CLICKS}",
    "transitions": f"entered {CLICKS}",
    "tree": f"entered {CLICKS}",
    "states": f"entered {CLICKS}",
    "encoder": f"crc {CLICKS}",
    # Error events, distances and the dual trellis are defined on a minimal trellis.
    "transfer": CLICKS,
    "events": "weight",
    "spectrum": "others weight",
    "profile": "others",
    "log-series": "others",
    "perron": "others",
    "macwilliams-hwam": "",
    "capture": "capture",
    "duality": "N termination",
    # These show the words of one block. Only the first searches for them up to a weight.
    "unrolled": f"{BLOCK} crc limit {CLICKS}",
    "ring": f"{BLOCK} crc {CLICKS}",
    "generator": f"{BLOCK} crc {CLICKS}",
    "minimal-trellis": f"{BLOCK} crc others {CLICKS}",
    "words": f"{BLOCK} crc weight",
    # Counts by weight stop at the maximum weight. Those that a CRC would spoil are of the inner code.
    "enumerator": f"{BLOCK} crc limit others weight",
    "comparison": f"{BLOCK} crc limit others",
    "bounds": f"{BLOCK} crc limit others simulated measured",
    "crc": f"{BLOCK} crc limit",
    "hwam": f"{BLOCK} limit {CLICKS}",
    "input-output": f"{BLOCK} limit others",
    "input-output-map": f"{BLOCK} limit",
    "closed-forms": f"{BLOCK} limit others",
    # These need all the weights, or choose their own.
    "macwilliams": f"{BLOCK} crc others",
    "growth": f"{BLOCK} others",
    "distance": f"{BLOCK} others",
    "convergence": f"{BLOCK} others",
    "viterbi": DECODING,
    "bcjr": DECODING,
    "comparisons": DECODING,
    "coding": DECODING,
    "search": "search crc others",
}

NAMES = "state_names state_order"  # for a view that writes states
WINDOW = f"{NAMES} first_state"  # for one that may show only some of them
NOISE = "noise_percent noise_db"
# "side" may show the code and its dual together, and "path_side" shows one of them.
OPTIONS = {
    "trellis": f"side section_form labels punctured {WINDOW}",
    "transitions": f"path_side punctured {WINDOW}",
    "tree": f"path_side depth labels punctured {NAMES}",
    "states": f"path_side states_form up_to labels {WINDOW}",
    "encoder": "path_side encoder_form cells commutator",
    "transfer": f"path_side letters variables series_terms {NAMES}",
    "events": "path_side weight listed",
    "spectrum": "side spectrum_measure terms",
    "profile": "profile_depth",
    "log-series": "path_side terms",
    "perron": "",
    "macwilliams-hwam": WINDOW,
    "duality": "link state_order",
    "unrolled": f"path_side unrolled_form up_to unrolled_labels punctured {WINDOW}",
    "ring": f"path_side up_to punctured {NAMES}",
    "generator": "side generator_form",
    "minimal-trellis": "side minimal_form section_lengths symbol_order",
    "words": f"path_side weight listed {NAMES}",
    "enumerator": "side",
    "comparison": "terms",
    "bounds": "path_side channel error down_to from_db to_db terms simulate "
    "union tangential estimates textbook uncoded sphere_packing random_coding normal",
    "crc": "removed",
    "hwam": f"side power {WINDOW}",
    "input-output": "path_side",
    "input-output-map": "path_side",
    "closed-forms": "path_side",
    "macwilliams": "",
    "growth": "path_side",
    "distance": "path_side measure",
    "convergence": "path_side weight_offset",
    "viterbi": f"viterbi_labels {NOISE} {NAMES}",
    "bcjr": f"{NOISE} {NAMES}",
    "comparisons": f"{NOISE} {NAMES}",
    "coding": NOISE,
    "search": "",
    "capture": "",
}
SINGLE_VIEWS = [name for name, kind in KINDS.items() if not kind.has_panels]


def another_value(option):
    if not option.choices:  # a list of numbers, which must fit the 24 symbols
        return {"symbol_order": "24-1", "section_lengths": "8"}[option.key]
    first, last = next(iter(option.choices)), next(reversed(option.choices))
    return first if last == option.default else last


WITH_OPTION = {
    option.key: option.set(START, another_value(option)) for kind in KINDS.values() for option in kind.options
}


def noticed(kind, changed_documents):
    """Return the names of the changes that reach the view's builder."""
    before = kind.relevant(START)
    return {name for name, changed in changed_documents.items() if kind.relevant(changed) != before}


@pytest.mark.parametrize("name", SINGLE_VIEWS)
def test_a_view_follows_its_settings_and_no_others(name):
    kind = KINDS[name]
    settings = noticed(kind, CHANGED)
    if Input.CRC not in kind.reads(CHANGED["crc"]):  # it is then kept only for a note to name, and taken off later
        settings.discard("crc")
    assert settings == set(SETTINGS[name].split())


@pytest.mark.parametrize("name", SINGLE_VIEWS)
def test_a_view_follows_its_options_and_no_others(name):
    assert noticed(KINDS[name], WITH_OPTION) == set(OPTIONS[name].split())


def test_a_figure_with_panels_follows_whatever_a_panel_might():
    assert noticed(KINDS["panels"], CHANGED) == set(CHANGED)
    assert noticed(KINDS["panels"], WITH_OPTION) == set(WITH_OPTION)
