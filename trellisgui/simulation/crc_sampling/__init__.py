"""This package holds the inner loops with which `simulation/union_with_crc.py` samples a code that has a CRC."""
