"""Solving on CP-SAT, in stages of short numbers."""
