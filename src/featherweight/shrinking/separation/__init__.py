"""Least integer weights for the comparisons that a separation oracle names. Each oracle is one file."""
