"""NumPy arrays, and pandas Series and DataFrames."""

from typing import Any

from featherweight.api import shrink
from featherweight.core.errors import FitError, InputError
from featherweight.core.inputs import Floats, entries, exact
from featherweight.fitting import parse_fit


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

    Parameters
    ----------
    values : array-like, Series or DataFrame
        The weights, in any shape.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries.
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
    import numpy as np

    bits = None if fit is None else parse_fit(fit).bits
    frame = hasattr(values, "columns") and hasattr(values, "iloc")
    series = not frame and hasattr(values, "iloc")
    if frame or series:
        shape, found = values.shape, entries(values)
        found = [entry for row in found for entry in row] if frame else found
    else:
        array = np.asanyarray(values, dtype=None if isinstance(values, np.ndarray) else object)
        shape, found = array.shape, list(array.flat)
    numbers = []
    try:
        for entry in found:
            numbers.append(exact(entry, floats))
    except InputError as error:
        raise error.at(f"values{[int(i) for i in np.unravel_index(len(numbers), shape)]}") from None
    try:
        limits = None if box is None else list(np.broadcast_to(np.asarray(box, dtype=object), shape).flat)
    except ValueError:
        raise InputError(f"does not broadcast to the shape {shape}", "box") from None
    weights = shrink(numbers, norm=norm, box=limits, time_limit=time_limit).weights
    needs = sum(map(abs, weights)).bit_length()
    if bits is not None and needs > bits:
        raise FitError(
            f"the entries need {needs:,} bits after shrinking, not {bits}; approximate can round them"
        )
    result = np.array(weights, dtype=np.int64 if needs <= 63 else object).reshape(shape)
    if frame or series:
        labels = {"columns": values.columns} if frame else {"name": values.name}
        return type(values)(result, index=values.index, dtype=result.dtype, **labels)
    return result
