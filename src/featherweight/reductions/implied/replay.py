"""Read the facts of a witness, and have a deduction check each."""

from typing import Any

from featherweight.proof.case_bounds import Split, check_cases
from featherweight.proof.dual_bounds import Bound, Inequality
from featherweight.proof.reading import Meter, integer, number, objects, sized
from featherweight.reductions.implied.deduction import Deduction, Multipliers
from featherweight.reductions.witnesses import is_upper, listed, position

_BOXES_PER_LIST = 16
"""Cases hold copies of the bounds, which may be so many times the longest list of sums."""


def replay(deduction: Deduction, facts: object) -> None:
    """Take `facts` in order; or `CheckError`. Each gives bounds, lowers an M, or proves a row by cases."""
    meter, count = Meter(), len(deduction.model.variables)

    def multipliers(entry: dict[str, Any]) -> Multipliers:
        pairs = (sized(pair, 2) for pair in listed(entry.get("sum")))
        found = {position(index, len(deduction.rows)): number(y) for index, y in pairs}
        length = max((sum(map(int.bit_length, y.as_integer_ratio())) for y in found.values()), default=0)
        meter.pay_pass(sum(len(deduction.rows[index].terms) for index in found), length)
        return found

    for fact in objects(facts):
        if "bounds" in fact:
            triples = (sized(triple, 3) for triple in listed(fact["bounds"]))
            bounds = [Bound(position(j, count), is_upper(side), number(to)) for j, side, to in triples]
            deduction.bound(bounds, multipliers(fact))
        elif "cases" in fact:
            pairs = (sized(pair, 2) for pair in listed(fact.get("terms")))
            claim = Inequality({position(j, count): number(a) for j, a in pairs}, number(fact.get("side")))
            nodes = objects(fact["cases"])
            meter.hold(len(nodes) * count // _BOXES_PER_LIST)
            meter.pay_pass(len(nodes) * count, 0)
            tree = (
                Split(position(node["split"], count), integer(node.get("at"))) if "split" in node else node
                for node in nodes
            )
            check_cases(claim, deduction.box, tree, lambda leaf: deduction.total(multipliers(leaf)))
            deduction.add_row(claim)
        else:
            index, j = position(fact.get("row"), len(deduction.rows)), position(fact.get("variable"), count)
            meter.pay_pass(len(deduction.rows[index].terms), 0)
            deduction.lower(index, j, number(fact.get("to")), multipliers(fact))
