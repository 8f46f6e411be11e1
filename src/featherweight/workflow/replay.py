"""Follow a certificate from the original instance to the result, believing none of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from featherweight.core import exact_json
from featherweight.core.errors import CheckError, FitError, InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats import Document, ReadOptions, load, read_text
from featherweight.formats.options import flag
from featherweight.formats.text.source import PathLike
from featherweight.proof.certificate import open_certificate, replay_entry
from featherweight.rounding import replay_rounding
from featherweight.workflow.reduction import Reduction, complete, prepare
from featherweight.workflow.request import read_request


def replay(original: Instance, certificate: object) -> Reduction:
    """The reduction that `certificate` proves for `original`, or `CheckError`.

    The certificate chooses among the options of `Request` and supplies a proof for each shape. The
    comparisons, the structural steps and the loss are worked out here, and its claims must match them.
    """
    content = open_certificate(certificate)
    with _blaming_certificate():
        prepared = prepare(original, read_request(content.get("request")))
    if content.get("input") != prepared.digest:
        raise CheckError("the certificate was made for other numbers, or other comparisons, than the input's")
    shapes, entries = prepared.shapes.distinct, content.get("blocks")
    if not isinstance(entries, list) or len(entries) != len(shapes):
        raise CheckError(f"the certificate needs one entry for each of the {len(shapes):,} distinct blocks")
    numbers: list[Sequence[Number]] = []
    losses: dict[str, Number] = {}
    for block, entry in zip(shapes, entries):
        if entry is None:
            numbers.append(block.numbers)
        elif isinstance(entry, dict) and "rounding" in entry:
            rounded = replay_rounding(block, entry["rounding"])
            numbers.append(rounded.weights)
            losses[block.name] = rounded.max_loss
        else:
            numbers.append(replay_entry(block, entry))
    with _blaming_certificate():
        reduction = complete(prepared, numbers, losses)
    _check_claims(content.get("claims"), reduction.claims)
    return reduction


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
            raise CheckError(f"the certificate was made with another {flag(name)} than the one given")
    return load(file, ReadOptions.of(options)), content


def _check_claims(stated: object, found: dict[str, Any]) -> None:
    if not isinstance(stated, dict) or stated.keys() != found.keys():
        raise CheckError(f"the certificate's claims must be exactly: {', '.join(found)}")
    for name, value in found.items():
        if stated[name] != exact_json.loads(exact_json.dumps(value)):
            raise CheckError(f'the certificate\'s claim "{name}" is not what follows from the input')


@contextmanager
def _blaming_certificate() -> Iterator[None]:
    try:
        yield
    except (InputError, FitError) as error:
        raise CheckError(f"the certificate does not apply to the input: {error}") from None
