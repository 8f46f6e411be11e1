"""Several objectives in order of importance, as one."""

from collections.abc import Iterable, Sequence

from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, entries, exact_list, one_each
from featherweight.core.normal_form import stack
from featherweight.shrinking.vectors import shrink


def combine_priorities(
    objectives: Iterable[Iterable[object]],
    *,
    box: int | Sequence[int] = 1,
    floats: Floats = "decimal",
) -> list[int]:
    """Short weights that rank solutions by the first objective, its ties by the second, and so on.

    Each objective has a weight for each variable, and `box` is the width of each variable's range. All are
    optimised in the same direction: negate one that goes the other way.

    Parameters
    ----------
    objectives : iterable of iterables of numbers
        The most important one first.
    box : int or sequence of int
        The width of each variable's range.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.

    Returns
    -------
    list of int
        One weight for each variable.

    Raises
    ------
    InputError
        If the objectives differ in length, or a number is not valid.

    Examples
    --------
    >>> combine_priorities([[0.5, 0.5, 0, 0], [0, 0, 1e9, 1e9]])
    [3, 3, 1, 1]
    """
    levels = [exact_list(level, floats, f"objectives[{k}]") for k, level in enumerate(entries(objectives))]
    count = len(levels[0]) if levels else 0
    widths = one_each(box, count, "box", 0)
    combined = [0] * count
    for k, level in reversed(list(enumerate(levels))):
        if len(level) != count:
            raise InputError(
                f"{len(level):,} weights, but the first objective has {count:,}", f"objectives[{k}]"
            )
        combined = stack(shrink(level, box=widths).weights, combined, Comparisons(widths))
    return shrink(combined, box=widths).weights
