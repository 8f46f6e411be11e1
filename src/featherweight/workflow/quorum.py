"""Shrink a list of stakes to tickets, and check tickets from anywhere."""

from collections.abc import Callable, Iterable
from typing import Any, cast

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact_list, whole
from featherweight.core.quorum import Quorum, whole_stakes
from featherweight.problems.weights import Weights
from featherweight.proof.quorum import check_tickets
from featherweight.proof.reductions.certificate import follow_certificate, write_certificate
from featherweight.reports.shrunk import ShrunkQuorum
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import run_chain
from featherweight.workflow.steps import searches


def shrink_quorum(
    weights: Iterable[object],
    *,
    under: object = None,
    over: object = None,
    share: object = None,
    minimal: bool = False,
    time_limit: float | None = None,
    floats: Floats = "decimal",
    effort: float = 1.0,
    progress: Callable[[str], None] | None = None,
) -> ShrunkQuorum:
    """Few whole tickets for each party, which keep groups that must fail apart from groups that must pass.

    Give two of `under`, `over` and `share`. Every comparison is strict, and nothing is promised of a group on
    a bound or in the gap. A party with more weight never gets fewer tickets; equal parties may differ. The
    result is checked in exact arithmetic. The three forms are those of Tonkikh and Freitas, "Swiper".

    Parameters
    ----------
    weights : iterable of numbers
        The stakes. None is negative, and one at least is positive.
    under, over : number, optional
        Shares of the total weight, such as "1/3", 1 / 3 or 0.3. With both, a group under the first has fewer
        tickets than `threshold`, and a group over the second has at least as many.
    share : number, optional
        A group below `under` has under this share of the tickets; or a group above `over` has over it.
    minimal : bool
        Seek and prove the least total, within `time_limit` or else a minute. This can take exponential time.
    time_limit : float, optional
        Seconds after which searching stops, and the best tickets so far are kept.
    floats : {"decimal", "binary", "simplest"}
        What a float among the weights means; see `exact`.
    effort : float
        A multiple of the usual counted work.
    progress : callable, optional
        Called with a few words on each activity.

    Returns
    -------
    ShrunkQuorum
        The new `weights`, their `total`, the `threshold`, whether they are `minimal`, and a `certificate`.

    Raises
    ------
    InputError
        If a weight or an option is bad, or the gap is missing or too narrow.

    Examples
    --------
    >>> stakes = [2710, 1930, 1570, 1210, 990, 730, 520, 340]
    >>> quorum = shrink_quorum(stakes, under="1/3", over="1/2", minimal=True)
    >>> quorum.total, quorum.minimal
    (9, True)
    """
    quorum = Quorum.of(under, over, share)
    options = ShrinkOptions(minimal=minimal, effort=effort, time_limit=time_limit, **vars(quorum))
    stakes = Weights(exact_list(weights, floats))
    chain = run_chain(stakes, searches(), options, Clock(time_limit, progress))
    ((_, witness, step),) = chain.links
    return ShrunkQuorum(
        list(witness["tickets"]),
        cast(int | None, step.result.threshold),
        quorum,
        step.summary["quorum"]["lower_bound"],
        step.blocks[0].note,
        write_certificate(chain, {}),
    )


def check_quorum(
    weights: Iterable[object],
    tickets: Iterable[object] | dict[str, Any],
    *,
    under: object = None,
    over: object = None,
    share: object = None,
    threshold: object = None,
    floats: Floats = "decimal",
) -> list[int]:
    """Check in exact arithmetic that tickets keep a quorum, whoever made them. It loads no search.

    Parameters
    ----------
    weights : iterable of numbers
        The stakes.
    tickets : iterable of int, or dict
        A whole number for each party, or a certificate from `shrink_quorum`, which holds the threshold too.
    under, over, share : number, optional
        Two of them, as for `shrink_quorum`.
    threshold : int, optional
        The tickets with which a group passes. Needed with `under` and `over`, and refused with `share`.
    floats : {"decimal", "binary", "simplest"}
        What a float among the weights means; see `exact`.

    Returns
    -------
    list of int
        The tickets.

    Raises
    ------
    CheckError
        If some group breaks the quorum, or the certificate fails.
    InputError
        If an argument is bad, or the check is past the limit on work.

    Examples
    --------
    >>> check_quorum([40, 35, 25], [1, 1, 1], under="1/2", over="2/3", threshold=2)
    [1, 1, 1]
    >>> check_quorum([40, 35, 25], [1, 1, 1], under=0.3, share="1/3")
    Traceback (most recent call last):
    featherweight.core.errors.CheckError: a group with under 0.3 of the weight does not have under 1/3 ...
    """
    quorum, given = Quorum.of(under, over, share), exact_list(weights, floats)
    stakes = whole_stakes(given)
    if isinstance(tickets, dict):
        certified = follow_certificate(Weights(given), tickets).result
        tickets = cast(Weights, certified.instance).weights
        threshold = certified.threshold if threshold is None and share is None else threshold
    counts = [whole(count, f"tickets[{i}]", 0) for i, count in enumerate(exact_list(tickets, name="tickets"))]
    if len(counts) != len(stakes):
        raise InputError(f"has {len(counts):,} entries for {len(stakes):,} weights", "tickets")
    if (threshold is None) == (share is None):
        raise InputError("goes with under and over: it is needed there, and a share has none", "threshold")
    check_tickets(stakes, counts, quorum, None if threshold is None else whole(threshold, "threshold"))
    return counts
