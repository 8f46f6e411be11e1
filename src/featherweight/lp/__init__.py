"""Exact linear programming. Importing a module of this package loads FLINT, NumPy and HiGHS."""
