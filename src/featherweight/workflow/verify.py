"""Check a shrunk instance or file against the original. Nothing here imports from `shrinking`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import starmap
from typing import Any, Unpack, cast

from featherweight.adapters.libraries import instance_of
from featherweight.compat.first_release_tables import first_release_options
from featherweight.core import exact_json
from featherweight.core.collector import paused_collection
from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError, FeatherweightError, InputError
from featherweight.core.instance import Instance, require_instance
from featherweight.core.notes import in_either_reading, note_lines, notes_of
from featherweight.core.quorum import TERMS, fraction_text, proportion
from featherweight.core.wording import brief, for_command_line, on_command_line, option
from featherweight.formats import Document, ReadKeywords, ReadOptions, Source, parse, read_source, read_text
from featherweight.formats.comparing import (
    read_result,
    require_reads_as,
    require_same_instance,
    require_same_text,
)
from featherweight.formats.outputs import as_written, other_forms
from featherweight.formats.registry import TABLES, detect
from featherweight.formats.solvers.mps_writer import as_first_released
from featherweight.formats.text.files import PathLike
from featherweight.formats.workbooks.package import Sheet
from featherweight.proof.certificate import open_certificate
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.proof.reductions.chain import Promise, Request
from featherweight.reports.verified import Verified


def verify_instance(
    original: Any,
    shrunk: Instance,
    certificate: object,
    *,
    threshold: object = None,
    norm: int | None = None,
    under: object = None,
    over: object = None,
    share: object = None,
    exact: bool = False,
) -> Verified:
    """Check that a certificate leads from one instance to another, with no search and no solver.

    Parameters
    ----------
    original, shrunk : Instance
        Before and after. What must be kept is derived from `original`, which may be a library's model.
    certificate : dict
        As `shrink_instance` of this or an earlier release gave it.
    threshold, norm : number, optional
        Fail unless the certificate was made for these. Otherwise its own are taken, and listed.
    under, over, share : number, optional
        Likewise for the terms of a quorum.
    exact : bool
        Fail if anything was rounded, or if only a quorum is kept and none of its terms is given.

    Returns
    -------
    Verified
        What is kept, any `max_loss`, and the options `assumed` from the certificate.

    Raises
    ------
    CheckError
        If the certificate does not lead from the one to the other.
    InputError
        If an argument cannot be read, or the check is past the limit on work.

    Examples
    --------
    >>> import featherweight as fw
    >>> knapsack = fw.problems.Knapsack([10**30, 10**15, 1], [2, 3, 4], capacity=5)
    >>> shrunk = fw.shrink_instance(knapsack)
    >>> verify_instance(knapsack, shrunk.instance, shrunk.certificate).exact
    True
    """
    require_instance(shrunk, "shrunk")

    def check(reading: Instance) -> Verified:
        demands = Request(cast(Any, threshold), norm)
        verified = _verify(reading, certificate, demands, _terms(under, over, share), exact)
        expected = verified.reduction.result.instance
        in_either_reading(lambda found: require_same_instance(found, expected, "the shrunk instance"), shrunk)
        return verified

    return in_either_reading(check, instance_of(original, place="original"))


@paused_collection()
def verify_file(
    file: PathLike,
    output: PathLike,
    certificate: PathLike,
    *,
    threshold: object = None,
    norm: int | None = None,
    under: object = None,
    over: object = None,
    share: object = None,
    exact: bool = False,
    **read: Unpack[ReadKeywords],
) -> Verified:
    """`verify_instance` for files. Both are read with the options that the certificate records.

    Parameters
    ----------
    file, output, certificate : path
        The input of `shrink_file`, and the two files that it wrote.
    threshold, norm : number, optional
        Fail unless the certificate was made for these. Otherwise its own are taken, and listed.
    under, over, share : number, optional
        Likewise for the terms of a quorum.
    exact : bool
        Fail if anything was rounded, or if only a quorum is kept and none of its terms is given.
    **read : ReadKeywords
        Fail unless the certificate was made with these options of `read`.

    Returns
    -------
    Verified
        What is kept, any `max_loss`, and the options `assumed` from the certificate.

    Raises
    ------
    CheckError
        If the certificate does not lead from the one to the other.
    InputError
        If an argument cannot be read, or the check is past the limit on work.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file, out, cert = (pathlib.Path(folder, name) for name in ("a.wcnf", "b.wcnf", "cert"))
    ...     _ = file.write_text("h 1 2 0\\n1000000 -1 0\\n1000 -2 0\\n")
    ...     _ = fw.shrink_file(file, out, cert)
    ...     fw.verify_file(file, out, cert).exact
    True
    """
    given, demands = ReadOptions.of(read), Request(cast(Any, threshold), norm)

    @cache
    def result() -> Source:
        return read_source(output, original.options, made_from=original.source)

    def check(reading: Document) -> Verified:
        verified = _verify(reading.instance, content, demands, _terms(under, over, share), exact)
        notes = _compare(reading, verified.reduction.result.instance, result(), content["version"])
        taken = [
            (name, item)
            for name, value in original.options.given().items()
            if name not in given.given()
            for item in (value if isinstance(value, tuple) else [value])
        ]
        return replace(_assuming(verified, taken), notes=[*verified.notes, *notes])

    original, content = load_with_certificate(file, certificate, given)
    return original.in_either_reading(check)


def _compare(original: Document, expected: Instance, result: Source, version: int) -> list[str]:
    """Notes on a `result` that holds `expected` in any form that `shrink` writes; else the first's error."""
    try:
        return _compare_with(as_written(original, result), expected, result, version)
    except FeatherweightError as error:
        for document, instance in other_forms(original, expected):
            with suppress(FeatherweightError):
                notes = _compare_with(document, instance, result, version)
                form = f"The result is {document.format}, in a form that its solvers read."
                return notes + [form] * (instance is not expected or document.source != original.source)
        raise error from None


def _compare_with(document: Document, expected: Instance, result: Source, version: int) -> list[str]:
    shrunk, notes = read_result(document, result), []
    require_reads_as(shrunk, expected)
    if shrunk.format != document.format:
        notes.append(
            f"The result is {shrunk.format}, and holds only the instance that was read from the input."
        )
    if isinstance(result, Sheet):
        notes.append(f"Of the workbooks, only the cells of sheet {excerpt(result.title)} were compared.")
    text = (document.as_json if shrunk.format == "json" else document.render)(expected).text
    if version == 1 and shrunk.format == "mps" and "\nOBJSENSE\n" not in shrunk.source.text:
        text = as_first_released(text)
    if not require_same_text(shrunk, text):
        notes.append("Comments or layout are not as `shrink` writes them.")
    return notes


def load_with_certificate(
    file: PathLike, certificate: PathLike, given: ReadOptions
) -> tuple[Document, dict[str, Any]]:
    """`file`, read with the options that the certificate records, and the certificate.

    An option that the caller has `given` as well must be the same.
    """
    source = read_text(certificate)
    parsed = exact_json.loads(source.text, source.name)
    try:
        content = open_certificate(parsed)
        recorded = content.get("read")
        if not isinstance(recorded, dict):
            raise InputError("a certificate of bare numbers, not of a file")
        options = ReadOptions.of(recorded).given()
    except InputError as error:
        raise source.error(str(error)) from None
    for name, value in given.given().items():
        if options.setdefault(name, value) != value:
            raise CheckError(f"the certificate was made with another {option(name)} than the one given")
    reading = ReadOptions.of(options)
    source = read_source(file, reading)
    if content["version"] == 1 and detect(source, reading).name in TABLES:
        reading = first_release_options(source, reading)
    return parse(source, reading, certified=True), content


def _terms(*values: object) -> dict[str, str]:
    """The terms of a quorum that the caller insists on, as a step states them."""
    return {
        name: fraction_text(proportion(value, name))
        for name, value in zip(TERMS, values)
        if value is not None
    }


def _verify(
    original: Instance, certificate: object, demands: Request, terms: dict[str, str], exact: bool
) -> Verified:
    chain = follow_certificate(original, certificate)
    request, assumed, notes = chain.request, [], note_lines(notes_of(original))
    for name in ("norm", "threshold"):
        own, recorded, demanded = (getattr(holder, name, None) for holder in (original, request, demands))
        if demanded is not None and demanded != (own if recorded is None else recorded):
            raise CheckError(f"the certificate was not made for {_spelled(name, demanded)}")
        if demanded is None and recorded not in (None, own):
            assumed.append((name, recorded))
            if own is not None:
                notes.append(f"The input's own {name}, {brief(own)}, was NOT checked.")
    if exact and chain.max_loss is not None:
        raise CheckError(f"the result is rounded, and may lose up to {brief(chain.max_loss)}")
    if exact and chain.promise is Promise.QUORUM and not terms:
        raise CheckError("the result is rounded to tickets, which keep only a quorum")
    taken = [pair for step in chain.steps for pair in step.assumes.items()]
    if missing := [pair for pair in terms.items() if pair not in taken]:
        raise CheckError(f"the certificate was not made for {_spelled(*missing[0])}")
    assumed += [(name, value) for name, value in taken if name not in terms]
    return _assuming(Verified(chain, [], notes), assumed)


def _assuming(verified: Verified, options: Sequence[tuple[str, Any]]) -> Verified:
    """`verified`, with these options from the certificate before those that it has."""
    return replace(
        verified,
        assumed=[*starmap(_as_flag, options), *verified.assumed],
        spelled=[*starmap(_spelled, options), *verified.spelled],
    )


def _spelled(name: str, value: Any) -> str:
    """An option as the caller would type it."""
    if on_command_line():
        return _as_flag(name, value)
    return option(name, value) if isinstance(value, bool | str) else option(name) + brief(value)


@for_command_line()
def _as_flag(name: str, value: Any) -> str:
    """Programs read `Verified.assumed`, so it holds flags whoever asks."""
    if not isinstance(value, bool | str):
        return f"{option(name)} {brief(value)}"
    # The text is the certificate's: it must not be able to pass for a line of our own report.
    if isinstance(value, str) and (" " in value or not value.isprintable()):
        return option(name, excerpt(value))
    return option(name, value)
