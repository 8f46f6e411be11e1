"""NumPy arrays, and pandas Series and DataFrames."""

from typing import Any

from featherweight.core.arrays import flatten
from featherweight.core.errors import FitError
from featherweight.core.fitting import parse_fit
from featherweight.core.inputs import Floats
from featherweight.shrinking.vectors import shrink


def shrink_array(
    values: Any,
    *,
    norm: int | None = None,
    box: Any = None,
    fit: int | str | None = None,
    floats: Floats = "decimal",
    time_limit: float | None = None,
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

    Returns
    -------
    ndarray, Series or DataFrame
        Integers in the shape, and from pandas in the type, of `values`.

    Raises
    ------
    FitError
        If the result does not meet `fit`.
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> shrink_array([[0.1, 0.2], [0.3, 0.1]]).tolist()
    [[1, 2], [3, 1]]
    """
    bits = None if fit is None else parse_fit(fit).bits
    flat = flatten(values, floats, "values")
    weights = shrink(flat.numbers, norm=norm, box=flat.spread(box, "box"), time_limit=time_limit).weights
    needs = sum(map(abs, weights)).bit_length()
    if bits is not None and needs > bits:
        raise FitError(
            f"the entries need {needs:,} bits after shrinking, not {bits}; approximate can round them"
        )
    return flat.shaped(weights)
