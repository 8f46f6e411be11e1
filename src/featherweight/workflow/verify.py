"""Check a shrunk instance or file against the original. Nothing here imports from `engine`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats import ReadOptions, load
from featherweight.formats.options import flag
from featherweight.formats.text.source import PathLike
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page, brief
from featherweight.workflow.comparing import (
    require_reads_as,
    require_same_instance,
    require_same_text,
    result_options,
)
from featherweight.workflow.reduction import Reduction
from featherweight.workflow.replay import load_with_certificate, replay
from featherweight.workflow.request import Request


@dataclass(frozen=True, repr=False)
class Verified(Displayed):
    """A check that passed. `assumed` lists the options taken from the certificate, which it depends on."""

    reduction: Reduction
    assumed: Sequence[str]
    notes: Sequence[str] = ()

    @property
    def exact(self) -> bool:
        """Whether nothing was rounded."""
        return self.max_loss is None

    @property
    def max_loss(self) -> Number | None:
        """After rounding, the proven limit on what an optimum loses, in the original units."""
        return self.reduction.max_loss

    def json(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        verdict = {"verified": True, **self.reduction.claims}
        return {**verdict, "from_certificate": self.assumed, "statements": self.page().notes}

    def page(self) -> Page:
        title = "Verified: exact" if self.exact else "Verified: ROUNDED, within the stated loss"
        if self.assumed:
            title += f", under options taken from the certificate: {' '.join(self.assumed)}"
        notes = promises.kept(self.reduction) + promises.steps(self.reduction)
        reshaped = self.reduction.prepared.kernel or self.reduction.carries
        notes.append("Nothing else changed." if reshaped else "Nothing but the numbers changed.")
        return Page(title, notes=[*notes, *self.notes])


def verify_instance(
    original: Instance,
    shrunk: Instance,
    certificate: object,
    *,
    threshold: Any = None,
    norm: int | None = None,
    exact: bool = False,
) -> Verified:
    """Check that `certificate` leads from `original` to `shrunk`; raise `CheckError` if it does not.

    The comparisons are derived from `original`. A `threshold` or `norm` that is given must be the one that
    the certificate was made for. With `exact`, a rounded result fails.
    """
    verified = _verify(original, certificate, Request(threshold, norm), exact)
    require_same_instance(shrunk, verified.reduction.result.instance, "the shrunk instance")
    return verified


def verify_file(
    file: PathLike,
    output: PathLike,
    certificate: PathLike,
    *,
    threshold: Any = None,
    norm: int | None = None,
    exact: bool = False,
    **read: Any,
) -> Verified:
    """`verify_instance` for files. Both are read with the options that the certificate records."""
    given, demands = ReadOptions.of(read), Request(threshold, norm)
    original, content = load_with_certificate(file, certificate, given)
    shrunk = load(output, result_options(original))
    verified = _verify(original.instance, content, demands, exact)
    expected = verified.reduction.result.instance
    require_reads_as(shrunk, expected)
    notes = [f"Note: {note}." for note in original.notes]
    if shrunk.format != original.format:
        notes.append(
            f"The result is {shrunk.format}, and holds only the instance that was read from the input."
        )
    if not require_same_text(shrunk, original.render(expected).text):
        notes.append("Comments or layout are not as `shrink` writes them.")
    assumed = [
        _spelled(name, item)
        for name, value in original.options.given().items()
        if name not in given.given()
        for item in (value if isinstance(value, tuple) else [value])
    ]
    return replace(verified, assumed=[*assumed, *verified.assumed], notes=[*verified.notes, *notes])


def _verify(original: Instance, certificate: object, demands: Request, exact: bool) -> Verified:
    reduction = replay(original, certificate)
    request, assumed, notes = reduction.prepared.request, [], []
    for name in ("norm", "threshold"):
        own, recorded, demanded = (getattr(holder, name, None) for holder in (original, request, demands))
        if demanded is not None and demanded != (own if recorded is None else recorded):
            raise CheckError(f"the certificate was not made for {_spelled(name, demanded)}")
        if demanded is None and recorded not in (None, own):
            assumed.append(_spelled(name, recorded))
            if own is not None:
                notes.append(f"The input's own {name}, {brief(own)}, was NOT checked.")
    if exact and reduction.max_loss is not None:
        raise CheckError(f"the result is rounded, and may lose up to {brief(reduction.max_loss)}")
    return Verified(reduction, assumed + ["--kernel"] * request.kernel, notes)


def _spelled(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return flag(name if value else f"no_{name}")
    if isinstance(value, str):
        # The text is the certificate's: it must not be able to pass for a line of our own report.
        return f"{flag(name)} {value if value.isprintable() and ' ' not in value else excerpt(value)}"
    return f"{flag(name)} {brief(value)}"
