"""A writer says all of a model, or refuses it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.models import Objective, Variable
from tests.formats.samples import opened

TEXTS = {
    "lp": "Minimize\n o: x1 + x2\nSubject To\n c: x1 + x2 >= 1\nBinaries\n x1 x2\nEnd\n",
    "mps": "NAME\nROWS\n N o\n G c\nCOLUMNS\n x1 o 1 c 1\n x2 o 1 c 1\nRHS\n R c 1\n"
    "BOUNDS\n BV B x1\n BV B x2\nENDATA\n",
    "opb": "min: +1 x1 +1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n",
    "wbo": "soft: ;\n+1 x1 +1 x2 >= 1 ;\n",
}


def row(**changes):
    return lambda model: replace(model, constraints=[replace(model.constraints[0], **changes)])


def first(variable):
    return lambda model: replace(model, variables=[variable, model.variables[1]])


def aimless(change):
    return lambda model: change(replace(model, objective=Objective(name=model.objective.name)))


# For each change, the formats that can hold it.
CHANGES = {
    "product": (row(terms=[(0, 1), (1,)]), "opb wbo"),
    "negation": (row(terms=[(~0,), (1,)]), "opb wbo"),
    "repeat": (row(terms=[(0,), (1,), (0,)], coefficients=[1, 1, 1]), "opb wbo"),
    "product in the objective": (lambda model: replace(model, objective=Objective([(0, 1)], [1])), "opb"),
    "soft": (aimless(row(cost=2)), "wbo"),
    "top": (aimless(lambda model: replace(model, top=2)), "wbo"),
    "range": (row(upper=2), "lp mps"),
    "empty range": (row(upper=0), "lp"),
    "free row": (row(lower=None), "lp mps"),
    "unnamed row": (row(name=""), "lp opb wbo"),
    "two rows of one name": (lambda model: replace(model, constraints=model.constraints * 2), "lp opb wbo"),
    "third": (row(coefficients=[Fraction(1, 3), 1]), ""),
    "third as a side": (row(lower=Fraction(1, 3)), ""),
    "eighth": (row(lower=Fraction(1, 8)), "lp mps opb wbo"),
    "integer": (first(Variable("x1", 0, 5)), "lp mps"),
    "continuous": (first(Variable("x1", integer=False)), "lp mps"),
    "long bound": (first(Variable("x1", 0, 10**30)), ""),
    "name with a space": (first(Variable("north plant")), ""),
    "name with a sign": (first(Variable("a-b")), "lp mps"),
}


@pytest.mark.parametrize("format", TEXTS)
@pytest.mark.parametrize("name", CHANGES)
def test_a_model_reads_back_or_is_refused(format, name):
    change, holders = CHANGES[name]
    document = opened(TEXTS[format], format=format)
    model = change(document.instance)
    if format in holders.split():
        assert opened(document.render(model).text, format=format).instance == model
    else:
        with pytest.raises(InputError, match=f"{format.upper()} files cannot hold"):
            document.render(model)


def test_only_a_file_that_had_ratios_gets_them():
    plain, thirds = (opened(f"h 1 2 0\n{weight} -1 0\n", format="wcnf") for weight in ("3", "1/3"))
    assert "1/3" in thirds.render(thirds.instance).text
    with pytest.raises(InputError, match="'1/3': WCNF files cannot hold"):
        plain.render(thirds.instance)


def test_another_kind_of_instance_goes_to_json():
    assert opened(TEXTS["lp"]).render(opened("1\n2\n").instance).format == "json"
