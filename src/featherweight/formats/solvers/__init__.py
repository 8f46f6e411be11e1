"""Solvers' files: models and solutions."""
