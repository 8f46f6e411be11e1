"""Graphs, point sets and arc routing files."""
