"""Read a certificate of version 1, which records options where version 2 records witnesses.

This file turns those options into witnesses as they were meant then. It calls no `find` and no registry, and
has its own figures for the presets, so none of those is bound by it.
"""

from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance
from featherweight.fitting import Fit
from featherweight.models import LinearModel, tighten
from featherweight.reductions.big_m import BIG_M, witness_of
from featherweight.reductions.carries import CARRIES
from featherweight.reductions.chain import Chain
from featherweight.reductions.fit_limit import fit_record, read_fit
from featherweight.reductions.kernel import KERNEL
from featherweight.reductions.stated import require_claims, start_as_stated
from featherweight.reductions.weights import WEIGHTS

_PRESETS = {
    "cpsat": Fit(62, 31, ranges=True, name="cp-sat"),
    "highs": Fit(53, 49, name="highs"),
    "double": Fit(53, ranges=True, name="double"),
    "int32": Fit(31, ranges=True, name="int32"),
    "maxsat": Fit(63, name="maxsat"),
}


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
