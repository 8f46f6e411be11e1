"""Benchmark files of bare numbers, in the manner of the OR-Library."""
