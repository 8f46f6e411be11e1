"""Limits on input, set above real use, so that a hostile or broken file is refused quickly."""

MAX_DIGITS = 1_000_000
"""Characters in one number."""

MAX_EXPONENT = 100_000
"""Absolute value of a decimal exponent, as in `1e100000`."""

MAX_EXPONENT_SUM = 100_000_000
"""Sum of the exponents from 1,000 up in one file: each is a few characters that stand for many digits."""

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

MAX_CHECK_WORK = 200_000_000
"""Work that the proof of one block may ask of the checker, in units of about a microsecond."""

MAX_PROOF_DEPTH = 40
"""Proofs within proofs."""

MAX_TABLE = 2**21
"""Entries in one list of partial sums that the checker holds."""

MAX_EXPANSION = 500
"""Times its own size that an archive may expand to, once it is past FREE_EXPANSION_BYTES."""

FREE_EXPANSION_BYTES = 2**26
"""Size that any archive may expand to."""

MAX_IMPLIED_SIZE = 5_000_000
"""Numbers that a file implies without spelling them out: distances, utilities, weights of unlisted vertices.

Stored files rely on it, so it may grow but never shrink.
"""

IMPLIED_PER_CHARACTER = 10
"""Further implied numbers that each character of a file allows."""

MAX_IMPLIED_BITS = 2**30
"""Bits in all the distances computed from a file's points."""
