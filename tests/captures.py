"""These functions make received streams for the tests of captures, with a shift register of their own."""

import numpy as np


def sent_bits(message, generators=(0o171, 0o133)):
    """Encode at rate 1/n from the zero state. A generator's highest bit is its tap on the newest input."""
    taps = [[int(bit) for bit in f"{generator:07b}"] for generator in generators]
    return np.column_stack([np.convolve(message, row)[: len(message)] % 2 for row in taps]).ravel()


def two_bursts():
    """Return signed bytes and two messages. The bursts take the symbols 1001 to 3400 and 5000 to 6599 of 7,300."""
    random = np.random.default_rng(5)
    messages = random.integers(0, 2, 1200), random.integers(0, 2, 800)
    values = random.normal(0, 14, 7300)
    for start, message in zip((1001, 5000), messages, strict=True):
        values[start : start + 2 * len(message)] += 40 - 80 * sent_bits(message)
    return values.round().clip(-127, 127).astype(np.int8), messages


def as_digits(bits):
    return "".join(map(str, bits))
