"""Limits on input, set above real use, so that a hostile or broken file is refused quickly."""

MAX_DIGITS = 1_000_000
"""Characters in one number."""

MAX_EXPONENT = 100_000
"""Absolute value of a decimal exponent, as in `1e100000`."""

MAX_BLOCK_BITS = 2**34
"""Bits in one block once its denominators are cleared (2 GiB)."""

MAX_DENOMINATOR_BITS = 2**23
"""Bits in the common denominator of one block."""

MAX_DECLARED_SIZE = 50_000_000
"""Vertices, variables, items or matrix cells that a header may announce."""

MAX_NESTING = 200
"""Depth of a JSON document, certificates included."""

MAX_FILE_BYTES = 2**31
"""Size of a file after decompression."""

MAX_RATIONAL_NORM = 100_000
"""The r of the relation over Q_r; lcm(1..r) has about 1.44 r bits."""
