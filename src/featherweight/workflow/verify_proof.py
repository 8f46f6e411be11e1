"""Check the proof of a solve. Nothing here loads a solver."""

import os
import re
from fractions import Fraction
from typing import Any, Unpack

from featherweight.adapters.libraries import instance_of
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.notes import in_either_reading, notes_of
from featherweight.core.numbers import Number
from featherweight.formats import ReadKeywords, ReadOptions, parse, read_source, read_text
from featherweight.formats.text.files import PathLike
from featherweight.formats.text.number_memo import Reading
from featherweight.models import LinearModel
from featherweight.models.widening import read_tolerance, widen
from featherweight.reports.verified import Proven

_OPENING = re.compile(r"(?>\s*%.*)*+\s*VER\b")


def verify_proof(  # type: ignore[misc]
    model: Any,
    proof: PathLike,
    *,
    tolerance: object = None,
    floats: Reading | None = None,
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
        Those that `solve` was given. A file whose numbers are read as doubles may also have been solved with
        every digit as it stands; `notes` say which reading is proven.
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
    from featherweight.proof.vipr import check_vipr
    from featherweight.proof.vipr_model import match_theorem

    if isinstance(model, str | os.PathLike):
        options = ReadOptions.of({**read, "floats": floats})
        model = parse(read_source(model, options), options, certified=True).instance
    meaning: Floats = floats if floats and floats != "literal" else "decimal"
    instance = None if model is None else instance_of(model, meaning, "model")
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

    def match(reading: LinearModel) -> tuple[tuple[Number, Number], tuple[str, ...]]:
        return match_theorem(widen(reading, slack) if slack else reading, theorem), notes_of(reading)

    (factor, constant), notes = in_either_reading(match, instance) if instance else ((1, 0), ())
    value, bound = (
        None if figure is None else factor * Fraction(int(figure.p), int(figure.q)) + constant
        for figure in (None if theorem.status == "unbounded" else theorem.value, theorem.bound)
    )
    return Proven(theorem.status, sense, value, bound, instance is not None, slack, notes)
