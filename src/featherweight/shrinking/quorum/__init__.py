"""The search for few tickets that keep a quorum. Nothing here is trusted: `proof/quorum.py` checks it.

Parties stand in order of falling weight, and their tickets fall too. That loses nothing: if a heavier party
has fewer tickets than a lighter one, a swap gives no light group more than some light group had before.
"""
