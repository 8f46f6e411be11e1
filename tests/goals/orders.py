"""What it means for two lists of values to order their solutions alike."""


def ranks(values):
    """Each value's place among the distinct ones; None, for an infeasible solution, stays None."""
    place = {value: rank for rank, value in enumerate(sorted(set(values) - {None}))}
    return [place.get(value) for value in values]
