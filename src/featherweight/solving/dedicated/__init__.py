"""Classic exact methods for single problems, on plain integers of any length. Each yields `Finding`s."""
