"""Check the proof of a solve. Nothing here loads a solver."""

import os
import re
from fractions import Fraction
from typing import Any, Unpack

from featherweight.adapters.libraries import instance_of
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.notes import notes_of
from featherweight.formats import ReadKeywords, ReadOptions, load, read_text
from featherweight.formats.text.source import PathLike
from featherweight.models import LinearModel
from featherweight.models.widening import read_tolerance, widen
from featherweight.reports.proven import Proven

_OPENING = re.compile(r"(?>\s*%.*)*+\s*VER\b")


def verify_proof(
    model: Any,
    proof: PathLike,
    *,
    tolerance: object = None,
    floats: Floats = "decimal",
    **read: Unpack[ReadKeywords],
) -> Proven:
    """Check a VIPR certificate in exact arithmetic, and confirm that it is about `model`.

    Parameters
    ----------
    model : LinearModel, a library's model, path or None
        The model, or its file. With None, the verdict is about the model that the certificate itself states.
    proof : path
        The certificate, as `solve` or another program wrote it.
    tolerance, floats : optional
        Those that `solve` was given.
    **read : ReadKeywords
        How to read the model's file, as for `read`.

    Returns
    -------
    Proven
        The `status`, `value` and `bound` that are proven, as `solve` gives them.

    Raises
    ------
    CheckError
        If a step fails, or the certificate is about another model.
    InputError
        If a file cannot be read.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file, proof = pathlib.Path(folder, "a.lp"), pathlib.Path(folder, "a.vipr")
    ...     _ = file.write_text("Maximize\\n x\\nSubject To\\n 3 x <= 1\\nEnd\\n")
    ...     _ = fw.solve(fw.read(file), certificate=proof)
    ...     fw.verify_proof(file, proof).value
    Fraction(1, 3)
    """
    from featherweight.models.theorem_match import match_theorem
    from featherweight.proof.vipr import check_vipr

    document = load(model, ReadOptions.of(read)) if isinstance(model, str | os.PathLike) else None
    given = document.instance if document else model
    instance = None if given is None else instance_of(given, floats, "model")
    if instance is not None and not isinstance(instance, LinearModel):
        raise InputError("a VIPR certificate is about a linear model, such as an MPS or LP file holds")
    slack = read_tolerance(instance, tolerance)
    source = read_text(proof)
    if not _OPENING.match(source.text):
        raise source.error(
            "not a VIPR proof; a shrunk file is checked with three: the input, it, and its certificate"
        )
    theorem = check_vipr((line for _, line in source.lines()), source.name)
    sense = instance.sense if instance else "min" if theorem.direction > 0 else "max"
    constant = match_theorem(widen(instance, slack) if slack else instance, theorem) if instance else 0
    sign = theorem.direction * (1 if sense == "min" else -1)
    value, bound = (
        None if figure is None else sign * Fraction(int(figure.p), int(figure.q)) + constant
        for figure in (None if theorem.status == "unbounded" else theorem.value, theorem.bound)
    )
    return Proven(theorem.status, sense, value, bound, instance is not None, slack, notes_of(instance))
