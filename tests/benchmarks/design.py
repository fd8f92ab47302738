"""Light words, CRCs and searches."""

from tests.benchmarks.peers import itpp, timed
from trellisgui import (
    error_rate,
    free_spectrum,
    parse_code,
    search_codes,
    search_crc,
    search_puncturing,
    weight_enumerator,
)
from trellisgui.computing.cache import RESULTS


def design():
    small, nasa, umts = map(parse_code, ("(13, 17)", "(133, 171)", "(561, 753)"))
    search_codes(2, 5), search_crc(small, 30, 4), error_rate(small, 30, ebn0=9, crc="0x13")
    weight_enumerator(parse_code("wspr"), 81, "subcode", 20)
    yield "work", "time", "IT++", "ratio"
    seconds, (best,) = timed(search_codes, 2, 11, keep=1)
    peer = itpp("search.cpp", 12, 15)
    assert not peer or free_spectrum(best, 1).input_weights <= peer[1]
    beside = (f"{peer[0]:.1f} s", f"{peer[0] / seconds:.0f}×") if peer else ("", "")
    yield "best code of rate 1/2, memory 11", f"{seconds:.2f} s", *beside
    for name, call in {
        "best code of rate 1/2, memory 14": lambda: search_codes(2, 14, keep=1),
        "best code of rate 1/3, memory 9": lambda: search_codes(3, 9, keep=1),
        "ten best patterns of rate 7/8 for 133, 171": lambda: search_puncturing(nasa, 7, 8),
        "ten best CRCs of degree 12 for 561, 753, N = 76": lambda: search_crc(umts, 76, 12),
        "`wspr`, N = 81, w ≤ 32": lambda: weight_enumerator(parse_code("wspr"), 81, "subcode", 32),
        "`elf-152`, w ≤ 22": lambda: weight_enumerator(umts, 76, max_weight=22, crc="0x1565"),
        "133, 171 with 0x1639, N = 63, all weights": lambda: weight_enumerator(nasa, 63, crc="0x1639"),
        "`elf-152` at 4 dB, to within 5 %": lambda: error_rate(umts, 76, ebn0=4, crc="0x1565"),
        "`lte-pbch` at 3 dB, to within 5 %": lambda: error_rate(parse_code("lte"), 40, ebn0=3, crc="0x11021"),
    }.items():
        RESULTS.clear()
        yield name, f"{timed(call)[0]:.2f} s", "", ""
