"""Exact numbers, comparisons, blocks and errors: what every other package shares."""
