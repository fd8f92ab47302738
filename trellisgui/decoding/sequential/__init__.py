"""This package decodes a code that has too many states for the Viterbi algorithm, by searching its tree."""
