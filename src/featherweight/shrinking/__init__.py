"""Searches for short weights. None is trusted: `proof` checks what they find."""
