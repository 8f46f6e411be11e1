"""The certificate of a file or an instance: a chain written down, and the same chain checked.

Version 1 records options where version 2 records witnesses. Those options become the witnesses that they
stood for, with no search and with the presets of that version, so later changes to either do not reach them.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import CheckError, FitError, InputError, LimitError
from featherweight.core.fitting import Fit
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance
from featherweight.models import LinearModel
from featherweight.proof.certificate import CHAIN_VERSION, new_certificate, open_certificate
from featherweight.proof.parsing import objects, require
from featherweight.proof.reductions.big_m import BIG_M, tighten, witness_of
from featherweight.proof.reductions.bounds import BOUNDS, OPTIMA
from featherweight.proof.reductions.carries import CARRIES
from featherweight.proof.reductions.chain import REMARKS, Chain, Request
from featherweight.proof.reductions.decisions import ROUTES, SCORES
from featherweight.proof.reductions.definitions import DEFINITIONS
from featherweight.proof.reductions.kernel import KERNEL
from featherweight.proof.reductions.limits import FloatFit, fit_record, read_fit
from featherweight.proof.reductions.products import PRODUCTS
from featherweight.proof.reductions.quorum import QUORUM
from featherweight.proof.reductions.scaling import SCALING
from featherweight.proof.reductions.short_rows import SHORT_ROWS
from featherweight.proof.reductions.weights import WEIGHTS

# A certificate lists some of these, in this order. So a new one may go anywhere, but none may move or go.
REDUCTIONS = (
    QUORUM,  # First, as it must see the stakes as they came.
    ROUTES,
    SCORES,
    KERNEL,
    BIG_M,
    BOUNDS,
    OPTIMA,
    DEFINITIONS,
    SHORT_ROWS,
    PRODUCTS,
    WEIGHTS,
    SCALING,
    CARRIES,
)
_PRESETS = {
    "cpsat": Fit(62, 31, ranges=True, name="cp-sat"),
    "highs": Fit(53, 49, name="highs"),
    "double": Fit(53, ranges=True, name="double"),
    "int32": Fit(31, ranges=True, name="int32"),
    "maxsat": Fit(63, name="maxsat"),
}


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


def start_as_stated(original: Instance, content: Mapping[str, Any], others: Collection[str] = ()) -> Chain:
    """`original`, posed as the certificate's request says. That may hold the options in `others` too."""
    request = content.get("request")
    if not isinstance(request, Mapping):
        raise InputError("expected an object", "request")
    if unknown := sorted(set(request) - {"threshold", "norm", *others}):
        raise InputError(f"{excerpt(unknown[0])} is not an option", "request")
    chain = Chain.start(original, Request(request.get("threshold"), request.get("norm")))
    if content.get("input") != chain.original.digest():
        raise CheckError(
            "the certificate was made for other numbers, or other comparisons, than the input's; "
            "the input is the one from before shrinking"
        )
    return chain


def require_claims(content: Mapping[str, Any], found: Mapping[str, Any]) -> None:
    """Raise `CheckError` unless the certificate claims just what was `found`."""
    stated = content.get("claims")
    if not isinstance(stated, dict) or stated.keys() != found.keys():
        raise CheckError(f"the certificate's claims must be exactly: {', '.join(found)}")
    for name, value in found.items():
        if stated[name] != exact_json.loads(exact_json.dumps(value)):
            raise CheckError(f'the certificate\'s claim "{name}" is not what follows from the input')


def follow_version_1(original: Instance, content: dict[str, Any]) -> Chain:
    """The chain that `content` proves for `original`."""
    chain = start_as_stated(original, content, ("kernel", "fit", "objective_only", "min_bits"))
    request = content["request"]
    kernel, objective_only = _switch(request, "kernel"), _switch(request, "objective_only")
    fit, min_bits = _fit(request.get("fit")), whole(request.get("min_bits", 0), "min_bits", 0)
    if kernel:
        chain = chain.then(KERNEL, {})
    if isinstance(original, LinearModel) and not objective_only:
        witness = witness_of(original, tighten(original, min_bits).model)
        chain = chain.then(BIG_M, witness) if witness else chain
    chain = chain.then(WEIGHTS, {"blocks": content.get("blocks")})
    if fit and isinstance(original, LinearModel):
        rows = (block for block in chain.result.blocks() if block.is_row)
        if not all(map(fit.holds, rows)):
            chain = chain.then(CARRIES, {"fit": fit_record(fit)})
    records: dict[str, Any] = {"kernel": None, "tightening": [], "carries": []}
    for step in chain.steps:
        records |= {key: step.summary[key] for key in records if key in step.summary}
    chain = chain.within(fit)
    require_claims(content, chain.claims | records)
    return chain


def _switch(request: dict[str, Any], name: str) -> bool:
    if not isinstance(value := request.get(name, False), bool):
        raise InputError("expected true or false", name)
    return value


def _fit(value: object) -> Fit | None:
    if value is None:
        return None
    preset = _PRESETS.get("".join(filter(str.isalnum, value.lower()))) if isinstance(value, str) else None
    return read_fit(fit_record(preset or Fit(whole(value, "fit", 1))))
