"""What every version of the certificate states around its proofs: its input, and its claims."""

from collections.abc import Collection, Mapping
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError, InputError
from featherweight.core.instance import Instance
from featherweight.reductions.chain import Chain
from featherweight.reductions.options import Request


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
