"""A `CpModel` of linear and Boolean constraints."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.numbers import Number
from featherweight.models import ModelBuilder
from featherweight.solving.cpsat.backend import NO_LOWER, NO_UPPER
from featherweight.solving.cpsat.expressions import Linear, dot, total
from featherweight.solving.cpsat.program import flag_of
from featherweight.solving.lexicographic import Goal

_OTHER_KINDS = (
    *("all_diff", "automaton", "bool_xor", "circuit", "cumulative", "element", "int_div", "int_mod"),
    *("int_prod", "interval", "inverse", "lin_max", "no_overlap", "no_overlap_2d", "reservoir", "routes"),
    "table",
)


def walk(model: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """Variable j without a name is `xj`. A conditional row gets the least big-M that the domains allow."""
    proto = model.proto
    rows = _Rows(ModelBuilder(floats=floats), [list(x.domain) for x in proto.variables])
    builder = rows.builder
    for j, (x, ends) in enumerate(zip(proto.variables, rows.domains)):
        builder.add_variable(j, ends[0], ends[-1], integer=True, name=rows.names.distinct(x.name or f"x{j}"))
    for j, name in list(builder.names.items()):
        if len(rows.domains[j]) > 2:
            rows.add(f"domain of {name}", Linear({j: 1}), rows.domains[j], [])
    for i, constraint in enumerate(proto.constraints):
        name = constraint.name or f"c{i}"
        if found := _as_linear(constraint, name):
            rows.add(name, *found, list(map(flag_of, constraint.enforcement_literal)))
    for literal in proto.assumptions:
        rows.add("assumption", flag_of(literal), [1, 1], [])
    if proto.has_floating_point_objective():
        aim = proto.floating_point_objective
        (builder.maximise if aim.maximize else builder.minimise)(zip(aim.vars, aim.coeffs), aim.offset)
    elif proto.has_objective():
        aim, flat = proto.objective, _sum(proto.objective)
        if len(aim.domain):
            rows.add("domain of the objective", flat, list(aim.domain), [])
        offset, factor = (builder.expression({}, x).constant for x in (aim.offset, aim.scaling_factor or 1))
        flat = (flat + offset) * factor
        (builder.maximise if factor < 0 else builder.minimise)(flat.terms, flat.constant)
    linear, goals = builder.build(), []
    for k, item in enumerate(priorities):
        if not isinstance(item, cp_model.LinearExpr):
            raise not_an_expression(item, "CP-SAT", k)
        sum_ = cp_model.FlatIntExpr(item) if item.is_integer() else cp_model.FlatFloatExpr(item)
        if any(x.model_proto is not proto for x in sum_.vars):
            raise InputError("belongs to another model", f"priorities[{k}]")
        terms = zip((x.index for x in sum_.vars), sum_.coeffs)
        goals.append(Goal(builder.expression(terms, sum_.offset), linear.sense))
    return Converted(linear, goals=goals, helpers=frozenset(rows.helpers))


def _sum(part: Any) -> Linear:
    terms: dict[int, Number] = {}
    for j, a in zip(part.vars, part.coeffs):
        j, a = (j, a) if j >= 0 else (~j, -a)
        terms[j] = terms.get(j, 0) + a
    return Linear(terms)


def _as_linear(constraint: Any, name: str) -> tuple[Linear, list[int]] | None:
    """A sum and the ends of the intervals that it must lie in; None for an empty constraint."""
    if constraint.has_linear():
        return _sum(constraint.linear), list(constraint.linear.domain)
    for kind in ("bool_or", "bool_and", "at_most_one", "exactly_one"):
        if getattr(constraint, f"has_{kind}")():
            flags = list(map(flag_of, getattr(constraint, kind).literals))
            least = {"bool_and": len(flags), "at_most_one": NO_LOWER}.get(kind, 1)
            return total(flags), [least, NO_UPPER if kind.startswith("bool") else 1]
    for kind in _OTHER_KINDS:
        if getattr(constraint, f"has_{kind}")():
            advice = "adapters.solve_model solves any CpModel"
            raise not_linear(f"a constraint of the kind {kind}", f"constraint {name!r}", advice)
    if str(constraint).strip() and not (constraint.name or len(constraint.enforcement_literal)):
        raise not_linear("this kind of constraint", f"constraint {name!r}")
    return None


class _Rows:
    def __init__(self, builder: ModelBuilder, domains: list[list[int]]) -> None:
        self.builder, self.domains, self.names = builder, domains, Names()
        self.helpers: list[str] = []

    def add(self, name: str, left: Linear, ends: list[int], when: list[Linear]) -> None:
        """Where all flags `when` are 1, `left` lies in one of the intervals between `ends`."""
        if len(ends) != 2:
            choices = [self._flag(name) for _ in ends[::2]]
            self.add(name, total(choices), [1, NO_UPPER], when)
            for choice, start, end in zip(choices, ends[::2], ends[1::2]):
                self.add(name, left, [start, end], [choice])
                for flag in when:  # Else one solution would be listed once for each choice.
                    self._between(name, None, choice - flag, 0)
            return
        low, high = None if ends[0] == NO_LOWER else ends[0], None if ends[1] == NO_UPPER else ends[1]
        if not when:
            self._between(name, low, left, high)
            return
        unmet = total(~flag for flag in when)
        ranges = [sorted((a * self.domains[j][0], a * self.domains[j][-1])) for j, a in left.terms.items()]
        least, most = (left.constant + sum(pair[end] for pair in ranges) for end in (0, 1))
        if low is not None and least < low:
            self._between(name, low, dot((1, low - least), (left, unmet)), None)
        if high is not None and most > high:
            self._between(name, None, dot((1, high - most), (left, unmet)), high)

    def _between(self, name: str, low: int | None, left: Linear, high: int | None) -> None:
        lower, upper = (None if side is None else side - left.constant for side in (low, high))
        self.builder.add_range(left.terms, lower, upper, name=self.names.distinct(name))

    def _flag(self, name: str) -> Linear:
        self.helpers.append(self.names.distinct(f"choice in {name}"))
        self.builder.add_binary(len(self.domains), name=self.helpers[-1])
        self.domains.append([0, 1])
        return Linear({len(self.domains) - 1: 1})
