"""Ballots and participatory budgets."""
