"""Shrinking plain vectors and rows, replaying their certificates, and comparing two vectors."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast, get_args

from featherweight.core.blocks import Block, Row, Sense
from featherweight.core.clock import Clock
from featherweight.core.comparisons import Comparisons
from featherweight.core.digits import brief
from featherweight.core.errors import CheckError, InputError, LimitError
from featherweight.core.fitting import largest_weight, parse_limits
from featherweight.core.inputs import Floats, exact, exact_list, one_each
from featherweight.core.limits import MAX_RATIONAL_NORM
from featherweight.core.numbers import bits, clear_denominators
from featherweight.proof.certificate import (
    ShrunkBlock,
    block_entries,
    block_entry,
    new_certificate,
    replay_entry,
)
from featherweight.proof.reductions.limits import misfit
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search, Work

_SHOWN = 12


@dataclass(frozen=True, repr=False)
class Shrunk:
    """Integers that replace the given weights exactly.

    The bit lengths count a threshold or right-hand side too. `minimal` is true only if it is proven that
    no weights with a smaller largest one keep the comparisons of `minimal_for`.
    `note` says why nothing shrank, or what stopped early.
    """

    weights: list[int]
    threshold: int | None
    rhs: int | None
    bits_before: int
    bits_after: int
    minimal: bool
    method: str
    note: str
    _source: tuple[Block | Row, ShrunkBlock] = field(compare=False)

    @cached_property
    def certificate(self) -> dict[str, Any]:
        """The proof, as plain data for `json`. `check` replays it."""
        block, outcome = self._source
        return new_certificate(blocks=[block_entry(block, outcome.proof)])

    @property
    def minimal_for(self) -> str:
        """If `minimal`, the comparisons for which no smaller weights exist, in words."""
        return self._source[0].compared if self.minimal else ""

    def __repr__(self) -> str:
        shown = [brief(weight) for weight in self.weights[:_SHOWN]]
        if len(self.weights) > _SHOWN:
            shown.append("...")
        parts = [f"weights=[{', '.join(shown)}]"]
        parts += [
            f"{name}={brief(value)}"
            for name in ("threshold", "rhs")
            if (value := getattr(self, name)) is not None
        ]
        return (
            f"Shrunk({', '.join(parts)}, bits={self.bits_before}->{self.bits_after}, minimal={self.minimal})"
        )


def shrink(
    weights: Iterable[object],
    *,
    norm: int | None = None,
    box: int | Iterable[int] | None = None,
    threshold: object = None,
    rational: bool = False,
    method: str = "auto",
    minimal: bool = False,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    effort: float = 1.0,
) -> Shrunk:
    """Small integers v with sign(b.v) = sign(b.weights) for all integer b within `norm` and `box`.

    With neither, the box is 1: all subset sums keep their order and their ties. With a `threshold` k,
    sign(b.weights - k) is kept too. With `rational`, b ranges over the paper's Q_r for r = `norm`.
    The result is checked in exact arithmetic before it is returned. Under "auto" it is never longer than
    dividing by the gcd gives, and within the bound of Frank and Tardos unless `time_limit` stops the search.

    Parameters
    ----------
    weights : iterable of numbers
        Ints, floats, Fractions, Decimals, strings or NumPy scalars.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries.
    box : int or iterable of int, optional
        Two solutions differ by at most this much in each entry.
    threshold : number, optional
        A value that every solution must stay below, at or above.
    rational : bool
        Compare with rational multiples, not only integral ones. It needs `norm`.
    method : str
        "auto", or the name of the one method to use.
    minimal : bool
        Search longer, for a proof that no smaller largest weight exists.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    effort : float
        A multiple of the usual counted work. At 0 only the near-linear methods run.

    Returns
    -------
    Shrunk
        The new `weights` and `threshold`, their lengths, and a `certificate`.

    Raises
    ------
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> shrink([0.1, 0.2, 0.3]).weights
    [1, 2, 3]
    >>> shrink([10**40] * 2 + [10**20] * 3 + [1] * 4)
    Shrunk(weights=[20, 20, 5, 5, 5, 1, 1, 1, 1], bits=133->5, minimal=True)
    """
    search = Search(method, minimal, effort, Clock(time_limit))
    block = _block(weights, norm, box, threshold, rational, floats)
    outcome = shrink_block(block, search)
    if rational and norm != 1 and max(map(abs, outcome.numbers), default=0) > 1:
        # The integer comparisons that stand in for Q_r are more than it has, so their minimum may not be its.
        outcome = replace(outcome, minimal=False, note="" if outcome.minimal else outcome.note)
    return _result(block, outcome, None if threshold is None else "threshold")


def shrink_row(
    coefficients: Iterable[object],
    sense: str,
    rhs: object,
    lower: int | Iterable[int] = 0,
    upper: int | Iterable[int] = 1,
    minimal: bool = False,
    *,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    effort: float = 1.0,
) -> Shrunk:
    """A row with small integers that has the same solutions over the integers `lower` <= x <= `upper`.

    Parameters
    ----------
    coefficients : iterable of numbers
        The left-hand side.
    sense : {"<=", ">=", "=="}
        How it compares with `rhs`.
    rhs : number
        The right-hand side.
    lower : int or iterable of int
        The least value of each variable.
    upper : int or iterable of int
        The greatest value of each variable.
    minimal : bool
        Search longer, for a proof that no smaller largest weight exists.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    effort : float
        A multiple of the usual counted work. At 0 only the near-linear methods run.

    Returns
    -------
    Shrunk
        The new coefficients as `weights`, the new `rhs`, their lengths, and a `certificate`.

    Raises
    ------
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> shrink_row([4, 4, 4, 2, 2, 1], ">=", 12, minimal=True)
    Shrunk(weights=[2, 2, 2, 1, 1, 0], rhs=6, bits=4->3, minimal=True)
    """
    search = Search("auto", minimal, effort, Clock(time_limit))
    row = _row(coefficients, sense, rhs, lower, upper, floats)
    return _result(row, shrink_block(row, search), "rhs")


def find_disagreement(
    w: Iterable[object],
    v: Iterable[object],
    norm: int | None = None,
    box: int | Iterable[int] | None = None,
    *,
    floats: Floats = "decimal",
    time_limit: float | None = None,
) -> list[int] | None:
    """A b within `norm` and `box` on which b.w and b.v differ in sign; None if it is proven that none does.

    The positive and the negative entries of b are two solutions whose order or tie `v` gets wrong.

    Parameters
    ----------
    w : iterable of numbers
        The true weights.
    v : iterable of numbers
        The weights that are to stand in for them.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries.
    box : int or iterable of int, optional
        Two solutions differ by at most this much in each entry.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search gives up.

    Returns
    -------
    list of int or None
        Such a b, or None.

    Raises
    ------
    InputError
        If a number or an option is not valid. The message names the place.
    UndecidedError
        If neither a b nor a proof is found within the limits.

    Examples
    --------
    >>> find_disagreement([30.55, 30.45, 61.01], [31, 30, 61])
    [-1, -1, 1]
    """
    from featherweight.shrinking.disagreement import disagreement

    first, second = exact_list(w, floats, "w"), exact_list(v, floats, "v")
    if len(first) != len(second):
        raise InputError(f"has {len(second)} entries, but w has {len(first)}", "v")
    work = Work.allowed(Search(clock=Clock(time_limit)))
    comparisons = Comparisons.of(len(first), norm, box)
    return disagreement(clear_denominators(first)[0], clear_denominators(second)[0], comparisons, work)


def check(
    certificate: object,
    weights: Iterable[object],
    *,
    norm: int | None = None,
    box: int | Iterable[int] | None = None,
    threshold: object = None,
    rational: bool = False,
    floats: Floats = "decimal",
) -> list[int]:
    """Replay a certificate of `shrink`, given the same arguments: the new weights, then any threshold.

    Parameters
    ----------
    certificate : dict
        The `certificate` of the result, also after a trip through JSON.
    weights : iterable of numbers
        Ints, floats, Fractions, Decimals, strings or NumPy scalars.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries.
    box : int or iterable of int, optional
        Two solutions differ by at most this much in each entry.
    threshold : number, optional
        A value that every solution must stay below, at or above.
    rational : bool
        Compare with rational multiples, not only integral ones. It needs `norm`.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.

    Returns
    -------
    list of int
        The numbers that the certificate proves exact. No search is run.

    Raises
    ------
    CheckError
        Unless the certificate is a proof for these weights and these comparisons.
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> check(shrink([0.1, 0.2, 0.3]).certificate, [0.1, 0.2, 0.3])
    [1, 2, 3]
    """
    return _proven_numbers(_block(weights, norm, box, threshold, rational, floats), certificate)


def check_row(
    certificate: object,
    coefficients: Iterable[object],
    sense: str,
    rhs: object,
    lower: int | Iterable[int] = 0,
    upper: int | Iterable[int] = 1,
    *,
    floats: Floats = "decimal",
) -> list[int]:
    """Replay a certificate of `shrink_row`: the new coefficients, then the right-hand side.

    Parameters
    ----------
    certificate : dict
        The `certificate` of the result, also after a trip through JSON.
    coefficients : iterable of numbers
        The left-hand side.
    sense : {"<=", ">=", "=="}
        How it compares with `rhs`.
    rhs : number
        The right-hand side.
    lower : int or iterable of int
        The least value of each variable.
    upper : int or iterable of int
        The greatest value of each variable.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.

    Returns
    -------
    list of int
        The numbers that the certificate proves exact. No search is run.

    Raises
    ------
    CheckError
        Unless the certificate is a proof for this row and these bounds.
    InputError
        If a number or an option is not valid. The message names the place.

    Examples
    --------
    >>> row = [500, 500, 1000], "<=", 1000
    >>> check_row(shrink_row(*row).certificate, *row)
    [1, 1, 2, 2]
    """
    return _proven_numbers(_row(coefficients, sense, rhs, lower, upper, floats), certificate)


def shrink_within(
    weights: Iterable[object], norm: int | None, box: Any, max_weight: int | None, time_limit: float | None
) -> list[int]:
    """The weights of `shrink`, or `FitError` if even the least that are found pass `max_weight`."""
    block, clock = _block(weights, norm, box, None, False, "decimal"), Clock(time_limit)
    limit = parse_limits(None, max_weight)
    for minimal in (False, True):
        found = shrink_block(block, Search("auto", minimal, clock=clock))
        if not (limit and limit.exceeded_by(shrunk := block.holding(found.numbers))):
            return found.numbers
    assert limit
    raise misfit(
        shrunk, limit, "approximate can round them", largest_weight(shrunk) if found.minimal else None
    )


def _proven_numbers(block: Block | Row, certificate: object) -> list[int]:
    entries = block_entries(certificate)
    if not isinstance(entries, list) or len(entries) != 1:
        raise CheckError("the certificate is not about a single block")
    return replay_entry(block, entries[0])


def _block(
    weights: Iterable[object], norm: object, box: object, threshold: object, rational: bool, floats: Floats
) -> Block:
    numbers = exact_list(weights, floats)
    comparisons = Comparisons.of(len(numbers), norm, box)
    steps = 1
    if rational:
        if comparisons.norm is None:
            raise InputError("rational=True needs the r of Q_r", "norm")
        if comparisons.norm > MAX_RATIONAL_NORM:
            raise LimitError(f"past the limit of {MAX_RATIONAL_NORM:,} for rational=True", "norm")
        # Times lcm(1..r), each b in Q_r is an integer vector. The paper's r! is larger than needed.
        steps = math.lcm(*range(1, comparisons.norm + 1))
        comparisons = Comparisons([room * steps for room in comparisons.box], comparisons.norm * steps)
    if threshold is not None:
        numbers.append(exact(threshold, floats, "threshold"))
        if steps == 1:
            comparisons = comparisons.with_threshold()
        else:
            comparisons = Comparisons([*comparisons.box, steps], cast(int, comparisons.norm) + steps)
    return Block("weights", numbers, comparisons, "the sign of every comparison")


def _row(
    coefficients: Iterable[object], sense: str, rhs: object, lower: object, upper: object, floats: Floats
) -> Row:
    if sense not in get_args(Sense):
        raise InputError(f"expected '<=', '>=' or '==', found {sense!r}", "sense")
    numbers = exact_list(coefficients, floats, "coefficients")
    lows, highs = one_each(lower, len(numbers), "lower"), one_each(upper, len(numbers), "upper")
    for i, (low, high) in enumerate(zip(lows, highs)):
        if low > high:
            raise InputError(f"{brief(low)} is above the upper bound {brief(high)}", f"lower[{i}]")
    return Row("row", numbers, cast(Sense, sense), exact(rhs, floats, "rhs"), lows, highs)


def _result(block: Block | Row, outcome: ShrunkBlock, last: str | None) -> Shrunk:
    numbers = outcome.numbers
    return Shrunk(
        weights=numbers[:-1] if last else numbers,
        threshold=numbers[-1] if last == "threshold" else None,
        rhs=numbers[-1] if last == "rhs" else None,
        bits_before=bits(block.numbers),
        bits_after=max(map(int.bit_length, numbers), default=0),
        minimal=outcome.minimal,
        method=outcome.method,
        note=outcome.note,
        _source=(block, outcome),
    )
