"""The certificate of a file or an instance: a chain written down, and the same chain checked."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import CheckError, FitError, InputError, LimitError
from featherweight.core.instance import Instance
from featherweight.proof.certificate import CHAIN_VERSION, new_certificate, open_certificate
from featherweight.proof.reading import objects, require
from featherweight.reductions.certificate_version_1 import follow_version_1
from featherweight.reductions.chain import Chain
from featherweight.reductions.fit_limit import fit_record, read_fit
from featherweight.reductions.float_fit import FloatFit
from featherweight.reductions.reduction import REMARKS
from featherweight.reductions.registry import REDUCTIONS
from featherweight.reductions.stated import require_claims, start_as_stated


def write_certificate(chain: Chain, read: Mapping[str, Any]) -> dict[str, Any]:
    """`chain` as plain data, for an instance that was read with the options `read`."""
    request: dict[str, Any] = {}
    if chain.request.threshold is not None:
        request["threshold"] = format_number(chain.request.threshold)
    if chain.request.norm is not None:
        request["norm"] = chain.request.norm
    return new_certificate(
        version=CHAIN_VERSION,
        read=read,
        request=request,
        fit=chain.fit._asdict() if isinstance(chain.fit, FloatFit) else chain.fit and fit_record(chain.fit),
        input=chain.original.digest(),
        claims=chain.claims,
        steps=[{"reduction": link.name, "witness": link.witness} for link in chain.links],
    )


def follow_certificate(original: Instance, certificate: object) -> Chain:
    """The chain that `certificate` proves for `original`, believing none of it; or `CheckError`."""
    content = open_certificate(certificate)
    with _blaming_certificate():
        return _follow(original, content) if content["version"] > 1 else follow_version_1(original, content)


def _follow(original: Instance, content: dict[str, Any]) -> Chain:
    chain = start_as_stated(original, content)
    remaining = iter(REDUCTIONS)
    for step in objects(content.get("steps")):
        name, witness = step.get("reduction"), step.get("witness")
        if not (isinstance(name, str) and isinstance(witness, dict)) or REMARKS in witness:
            raise CheckError("malformed step: expected a reduction and its witness")
        reduction = next((each for each in remaining if each.name == name), None)
        if reduction is None:
            raise CheckError(f"the step {excerpt(name)} is out of order, or comes from a later release")
        chain = chain.then(reduction, witness)
    require("fit" in content, "the certificate does not state its limit")
    if isinstance(fit := content["fit"], dict) and "entry" in fit:
        chain = chain.within(FloatFit.read(fit))
    else:
        chain = chain.within(None if fit is None else read_fit(fit))
    require_claims(content, chain.claims)
    return chain


@contextmanager
def _blaming_certificate() -> Iterator[None]:
    try:
        yield
    except LimitError:  # Too much work is no verdict on the certificate.
        raise
    except (InputError, FitError) as error:
        raise CheckError(f"the certificate does not apply to the input: {error}") from None
