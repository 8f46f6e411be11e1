"""One command on many files."""
