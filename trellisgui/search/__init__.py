"""Searches for the best code, CRC or puncturing pattern."""
