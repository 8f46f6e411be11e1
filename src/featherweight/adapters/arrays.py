"""NumPy arrays, and pandas Series and DataFrames."""

from typing import Any

from featherweight.core.arrays import flatten
from featherweight.core.errors import FitError
from featherweight.core.fitting import parse_limits
from featherweight.core.inputs import Floats
from featherweight.shrinking.vectors import shrink_within


def shrink_array(
    values: Any,
    *,
    norm: int | None = None,
    box: Any = None,
    fit: int | str | None = None,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    max_weight: int | None = None,
) -> Any:
    """`shrink` on all entries together, keeping the shape, and the index, columns and name from pandas.

    `box` is broadcast to the shape. The entries are int64 if their absolute values sum below 2^63, and else
    Python ints. With `fit`, a number of bits or a preset such as "double", a larger sum is a `FitError`.
    An infinite entry, such as a forbidden pair, stays. The others are then float64, if they sum below 2^53.

    Parameters
    ----------
    values : array-like, Series or DataFrame
        The weights, in any shape.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries. For assignments, add `box=1`.
    box : int or array-like, optional
        Two solutions differ by at most this much in each entry.
    fit : int or str, optional
        The bits that the sum of the absolute results may have.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    max_weight : int, optional
        The most that any one absolute result may be.

    Returns
    -------
    ndarray, Series or DataFrame
        Integers in the shape, and from pandas in the type, of `values`.

    Raises
    ------
    FitError
        If the result does not meet `fit` or `max_weight`.
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> shrink_array([[0.1, 0.2], [0.3, 0.1]]).tolist()
    [[1, 2], [3, 1]]
    """
    limit, flat = parse_limits(fit, max_weight), flatten(values, floats, "values")
    weights = shrink_within(flat.numbers, norm, flat.spread(box, "box"), max_weight, time_limit)
    needs = sum(map(abs, weights)).bit_length()
    if limit and needs > limit.bits:
        cause = (
            f"the entries need {needs:,} bits after shrinking, not {limit.bits}; approximate can round them"
        )
        raise FitError(cause)
    return flat.shaped(weights)
