"""Each code of the library, stated a second time, and the truth of what the library says about it."""

import itertools
import re

import pytest

from trellisgui import free_spectrum, hwam, parse_code, weight_enumerator
from trellisgui.codes.minimal import reduction, trellis_of
from trellisgui.codes.termination import termination_named
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.library import library, library_code, search_library

STEPS = 40  # longer than any register, and than twice a recursive one


def octal(numbers):
    """Taps from D⁰ up, of generators written with D⁰ as the top bit."""
    return [[int(bit) for bit in f"{int(number, 8):b}"] for number in numbers.split()]


def low_bit_first(*numbers):
    return [[int(bit) for bit in reversed(f"{number:b}")] for number in numbers]


def delays(*powers):
    return [int(power in powers) for power in range(max(powers) + 1)]


def over(numerator, denominator):
    """The binary power series of a fraction."""
    series = []
    for time, tap in enumerate(padded(numerator)):
        series.append((tap + sum(series[time - d] for d, f in enumerate(denominator) if f and 0 < d <= time)) % 2)
    return series


def padded(taps):
    return (*taps, *[0] * (STEPS - len(taps)))


# GSM's generators by their numbers in TS 05.03 Annex B, as libosmocore lists them.
G0, G1 = delays(0, 3, 4), delays(0, 1, 3, 4)
G4, G5, G6, G7 = delays(0, 2, 3, 5, 6), delays(0, 1, 4, 6), delays(0, 1, 2, 3, 4, 6), delays(0, 1, 2, 3, 6)

# The taps of each output.
ONE_INPUT = {
    # The paper gives the impulse responses (11, 01, 11), (110, 011) and (001, 111).
    "forney-1": [[1, 0, 1], [1, 1, 1]],
    "shearer-mceliece-1": [[1, 0], [1, 1], [0, 1]],
    "shearer-mceliece-2": [[0, 1], [0, 1], [1, 1]],
    "ccsds": octal("171 133"),
    "voyager": octal("133 171"),
    "cassini": low_bit_first(0o42631, 0o47245, 0o56507, 0o73363, 0o77267, 0o64537),  # libfec
    "802.11": octal("133 171"),
    "dvb": octal("171 133"),
    "dab": octal("133 171 145 133"),
    "gsm": [G0, G1],
    "gsm-hs": [G4, G5, G6],
    "edge": [G4, G7, G5],
    "gsm-afs": [[1], over(G1, G0)],
    "umts": octal("561 753"),
    "umts-1/3": octal("557 663 711"),
    "lte": octal("133 171 165"),
    "lte-turbo": [[1], over(*octal("15 13"))],
    "is-95": octal("753 561"),
    "is-95-1/3": octal("557 663 711"),
    "cdma2000-1/4": octal("765 671 513 473"),
    "cdma2000-1/6": octal("457 755 551 637 625 727"),
    "wimax": octal("171 133"),
    "wspr": low_bit_first(0xF2D05351, 0xE4613C47),
    "m17": octal("23 35"),
    "tetra": octal("31 27 35 33"),
}

# The optimum distance spectrum codes of IT++ (convcode.cpp), from memory 2 up.
OPTIMUM = {
    "1/2": "5 7, 15 17, 23 35, 53 75, 133 171, 247 371, 561 753, 1151 1753, 3345 3613, 5261 7173, 12767 16461, "
    "27251 37363, 63057 44735",
    "1/3": "5 7 7, 13 15 17, 25 33 37, 47 53 75, 133 165 171, 225 331 367, 575 623 727, 1233 1375 1671, "
    "2335 2531 3477, 5745 6471 7553, 13261 15167 17451",
    "1/4": "5 5 7 7, 13 15 15 17, 25 27 33 37, 51 55 67 77, 117 127 155 171, 231 273 327 375, 473 513 671 765, "
    "1173 1325 1467 1751, 2565 2747 3311 3723",
}
for rate, table in OPTIMUM.items():
    ONE_INPUT |= {f"best-{rate}-m{memory}": octal(row) for memory, row in enumerate(table.split(","), 2)}

# Lin and Costello's parity checks, as komm lists them, and the rows of the minimal encoder that each name stands for.
RATE_TWO_THIRDS = {
    "best-2/3-m2": ((0o7, 0o5, 0o3), (0o3, 0o2, 0o1), (0o0, 0o1, 0o3)),
    "best-2/3-m3": ((0o13, 0o15, 0o17), (0o1, 0o2, 0o3), (0o5, 0o5, 0o2)),
    "best-2/3-m4": ((0o27, 0o31, 0o23), (0o4, 0o7, 0o1), (0o1, 0o5, 0o6)),
    "best-2/3-m5": ((0o73, 0o57, 0o71), (0o3, 0o6, 0o7), (0o15, 0o15, 0o4)),
    "best-2/3-m6": ((0o121, 0o147, 0o123), (0o13, 0o13, 0o6), (0o4, 0o15, 0o15)),
    "best-2/3-m7": ((0o241, 0o227, 0o313), (0o3, 0o13, 0o16), (0o32, 0o23, 0o11)),
    "best-2/3-m8": ((0o477, 0o631, 0o555), (0o23, 0o25, 0o14), (0o35, 0o14, 0o23)),
    "best-2/3-m9": ((0o1327, 0o1423, 0o1051), (0o16, 0o23, 0o27), (0o75, 0o51, 0o10)),
    "best-2/3-m10": ((0o3013, 0o2137, 0o2621), (0o61, 0o66, 0o31), (0o34, 0o51, 0o63)),
}

GOLAY = ((3, 0, 1, 0, 3, 1, 1, 1), (0, 3, 1, 1, 2, 3, 1, 0), (2, 2, 3, 0, 0, 2, 3, 1), (0, 2, 0, 3, 2, 2, 2, 3))
A = (1, 2, 4, 5, 7, 3, 6)  # the powers of a, where a³ = a² + 1

# The order of the field, and the taps as [input][output].
UNPUNCTURED = {
    **{name: (2, [taps]) for name, taps in ONE_INPUT.items()},
    **{name: (2, [low_bit_first(*row) for row in rows]) for name, (_, *rows) in RATE_TWO_THIRDS.items()},
    "golay": (2, [low_bit_first(*row) for row in GOLAY]),
    "gf3": (3, [[[1, 1], [2, 1]]]),
    "gf4": (4, [[[1, 1], [1, 2], [1, 3]]]),
    "gf5": (5, [[[4], [1], [1]], [[0, 3], [4, 1], []]]),
    "gf8": (8, [[[A[6], A[1], A[4]], [A[5], A[2], A[1]], [A[3], A[4], A[2]]]]),
}

# The mother code, and the symbols that are sent in a period: X and Y are its outputs, and the number is the step.
PUNCTURED = {
    "802.11-2/3": ("802.11", "X1 Y1 X2"),
    "802.11-3/4": ("802.11", "X1 Y1 X2 Y3"),
    "802.11-5/6": ("802.11", "X1 Y1 X2 Y3 X4 Y5"),
    "dvb-2/3": ("dvb", "X1 Y1 Y2"),
    "dvb-3/4": ("dvb", "X1 Y1 Y2 X3"),
    "dvb-5/6": ("dvb", "X1 Y1 Y2 X3 Y4 X5"),
    "dvb-7/8": ("dvb", "X1 Y1 Y2 Y3 Y4 X5 Y6 X7"),
}

CONVOLUTIONAL = [entry for entry in library() if not entry.is_block]  # test_block_library.py has the others
every_entry = pytest.mark.parametrize("entry", CONVOLUTIONAL, ids=lambda entry: entry.name)


# Each with its polynomials as GNU Radio writes them.
VARIANTS = {
    **dict.fromkeys(("nasa", "gps-l2c", "gps-l5", "dvb-s"), "79, 109"),
    **dict.fromkeys(("ccsds-inverted", "galileo"), "79, -109"),
    "nasa-dsn": "-109, 79",
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variants_of_nasas_code(name):
    assert parse_code(name) == parse_code(f"polys = [{VARIANTS[name]}]")


WITH_CRC = {"lte-pbch": ("lte", "x^16+x^12+x^5+1"), "elf-152": ("(561, 753)", "x^12+x^10+x^8+x^6+x^5+x^2+1")}


@pytest.mark.parametrize("name", WITH_CRC)
def test_codes_with_a_crc(name):
    (entry,), (inner, crc) = [entry for entry in library() if entry.name == name], WITH_CRC[name]
    assert parse_code(name) == parse_code(inner) and read_crc(entry.crc) == read_crc(crc)


def test_every_code_is_stated_here_once():
    assert sorted(entry.name for entry in CONVOLUTIONAL) == sorted([*UNPUNCTURED, *PUNCTURED, *VARIANTS, *WITH_CRC])


@pytest.mark.parametrize("name", UNPUNCTURED)
def test_generators(name):
    (order, rows), code = UNPUNCTURED[name], parse_code(name)
    assert code.field.order == order
    assert code.impulse_response(STEPS) == tuple(tuple(map(padded, row)) for row in rows)


@pytest.mark.parametrize("name", PUNCTURED)
def test_puncturing(name):
    mother, sent = PUNCTURED[name]
    taps, period = dict(zip("XY", ONE_INPUT[mother], strict=True)), int(sent[-1])

    def response(delay, symbol):
        stream = [0] * delay + taps[symbol[0]]
        return padded(stream[int(symbol[1]) - 1 :: period])

    expected = tuple(tuple(response(delay, symbol) for symbol in sent.split()) for delay in range(period))
    assert parse_code(name).impulse_response(STEPS) == expected


@pytest.mark.parametrize("name", RATE_TWO_THIRDS)
def test_the_encoders_of_rate_two_thirds_meet_their_parity_checks(name):
    checks = low_bit_first(*RATE_TWO_THIRDS[name][0])
    for row in parse_code(name).impulse_response(STEPS):
        syndrome = 0
        for taps, check in zip(row, checks, strict=True):
            for (i, a), (j, b) in itertools.product(enumerate(taps), enumerate(check)):
                syndrome ^= a * b << i + j
        assert syndrome == 0


def test_the_modulus_of_gf8():
    assert [parse_code("gf8").field.products[2, element] for element in A] == [*A[1:], 1]


@pytest.mark.parametrize(
    ("family", "distances"),
    [
        ("best-1/2", [5, 6, 7, 8, 10, 10, 12, 12, 14, 15, 16, 16, 18]),
        ("best-1/3", [8, 10, 12, 13, 15, 16, 18, 20, 22, 24, 24]),
        ("best-1/4", [10, 13, 16, 18, 20, 22, 24, 27, 29]),
        ("best-2/3", [3, 4, 5, 6, 7, 8, 8, 9, 10]),
        ("gf", [4, 6, 3, 9]),
        ("dvb", [10, 6, 5, 4, 3]),
        ("cassini", [56]),  # libfec
    ],
)
def test_published_free_distances(family, distances):
    names = [entry.name for entry in library() if entry.name.startswith(family) and entry.name != "dvb-s"]
    assert [free_spectrum(parse_code(name), 1).free_distance for name in names] == distances


@pytest.mark.parametrize(
    ("name", "distance", "input_weights"),
    [
        ("802.11-2/3", 6, (3, 70, 285, 1276, 6160)),  # ns-3's error model
        ("802.11-5/6", 4, (92, 528, 8694, 79453, 792114)),  # the same
        ("m17", 7, (4, 12, 20, 72, 225)),  # scikit-dsp-comm
    ],
)
def test_published_input_weights(name, distance, input_weights):
    found = free_spectrum(parse_code(name), 5)
    assert (found.free_distance, found.input_weights) == (distance, input_weights)


@every_entry
def test_every_code_is_minimal_and_described(entry):
    assert parse_code(entry.name.upper()) == parse_code(entry.title) == parse_code(entry.text)
    assert reduction(parse_code(entry.name)).is_minimal
    assert entry.about and entry.source and termination_named(entry.termination)


def test_searching():
    assert [entry.name for entry in search_library("wifi six")] == ["802.11-3/4"]


WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]


def facts_of(entry):
    """Each pattern of words that states a fact, and what it has to say of this code."""
    code = parse_code(entry.name)
    trellis, memory, mother = trellis_of(code), max(code.row_degrees), code.outputs * code.period
    facts = {
        r"[Rr]ate[ -](\d+/\d+)": f"{code.k}/{code.n}",
        r"-(\d/\d)": f"{code.k}/{code.n}",
        r"memory (\d+)": str(memory),
        r"-m(\d+)": str(sum(code.row_degrees)),
        r"(\d[\d,]*)[ -]state": f"{trellis.states:,}",
        r"GF\((\d+)\)": str(code.field.order),
        r"N = (\d+)": str(entry.sections),
        r"(\d+ bits and a tail of \d+)": f"{entry.sections - memory} bits and a tail of {memory}",
        r"(tail-biting)": entry.termination,
        r"(recursive)": "recursive" if code.is_recursive else "feedforward",
    }
    if code.puncture:
        facts[r"over (\w+) steps"] = WORDS[code.period]
    if code.puncture and mother < len(WORDS):
        facts[r"(\w+) bits? in \w+ deleted"] = WORDS[mother - code.n]
        facts[r"bits? in (\w+) deleted"] = WORDS[mother]
    if "free distance" in entry.about and trellis.states < 100:
        distance = free_spectrum(code, 1).free_distance
        singleton_bound = (code.n - code.k) * (trellis.memory // code.k + 1) + trellis.memory + 1
        facts[r"free distance (\d+)"] = str(distance)
        facts[r"(\d+) is the most"] = str(singleton_bound)
    return facts


@every_entry
def test_names_titles_and_descriptions_agree_with_the_code(entry):
    text = " | ".join((entry.name, entry.title, entry.group, entry.about))
    for pattern, truth in facts_of(entry).items():
        assert set(re.findall(pattern, text)) <= {truth}, text


def test_what_descriptions_say_in_words():
    first, second = parse_code("shearer-mceliece-1"), parse_code("shearer-mceliece-2")
    assert free_spectrum(first).events == free_spectrum(second).events
    assert free_spectrum(first.dual()).events != free_spectrum(second.dual()).events
    golay = weight_enumerator(parse_code("golay"), 3).counts
    assert {w: count for w, count in enumerate(golay) if count} == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}
    assert max(sum(entry) for row in hwam(parse_code("gf5")).entries for entry in row) > 1  # parallel branches


@pytest.mark.parametrize(("outputs", "memory"), [(2, 2), (2, 3), (2, 4), (3, 2), (3, 3), (4, 2)])
def test_no_small_code_beats_the_optimum_one(outputs, memory):
    def merit(code):
        found = free_spectrum(code, 3)
        return -found.free_distance, found.input_weights

    # Generators with their first and last taps set, as the best codes have them.
    generators = [f"{number:o}" for number in range(2**memory + 1, 2 ** (memory + 1), 2)]
    rows = itertools.combinations_with_replacement(generators, outputs)
    rivals = [parse_code("octal: " + ", ".join(row)) for row in rows]
    best = min(merit(code) for code in rivals if reduction(code).is_minimal)
    assert merit(parse_code(f"best-1/{outputs}-m{memory}")) == best


def test_a_length_is_called_standard_only_where_its_source_uses_it():
    standard = {entry.name: (entry.termination, entry.sections) for entry in library() if entry.is_length_standard}
    assert standard == {
        "forney-1": ("tail-biting", 16),
        "gsm": ("subcode", 184 + 40 + 4),  # data, parity and tail
        "lte": ("tail-biting", 24 + 16),  # data and CRC
        "lte-turbo": ("subcode", 40 + 3),
        "wimax": ("tail-biting", 6 * 8),
        "wspr": ("subcode", 50 + 31),
        "lte-pbch": ("tail-biting", 24 + 16),
        "elf-152": ("tail-biting", 64 + 12),
        "golay": ("tail-biting", 24 // 8),
    }
    assert [entry.name for entry in library() if "N = " in entry.about] == list(standard)


@pytest.mark.parametrize("degree", range(2, 11))
def test_a_released_title_still_reads_as_its_code(degree):
    assert parse_code(f"Rate 2/3, memory {degree}") == parse_code(f"best-2/3-m{degree}")
    assert library_code(f"Rate 2/3, memory {degree}").title == f"Rate 2/3, {2**degree:,} states"
