"""HiGHS as an independent reader and solver of what we write."""

import math

import highspy


def highs_for(path):
    solver = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    return solver


def assert_highs_reads(path, model):
    lp = highs_for(path).getLp()

    def limits(items):
        lower = [-math.inf if item.lower is None else float(item.lower) for item in items]
        return lower, [math.inf if item.upper is None else float(item.upper) for item in items]

    rows = [row for row in model.constraints if row.sides or model.problem == "lp"]
    assert lp.col_names_ == [variable.name for variable in model.variables]
    assert (lp.col_lower_, lp.col_upper_) == limits(model.variables)
    assert (lp.row_lower_, lp.row_upper_) == limits(rows)
    assert [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_] == [
        x.integer for x in model.variables
    ]
    assert [*lp.col_cost_, lp.offset_] == [
        *map(float, model.objective.coefficients),
        model.objective.constant,
    ]
    assert (lp.sense_ == highspy.ObjSense.kMaximize) == (model.sense == "max")
    start, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    theirs = {(index[k], j): value[k] for j in range(lp.num_col_) for k in range(start[j], start[j + 1])}
    assert theirs == {
        (i, j): float(a) for i, row in enumerate(rows) for (j,), a in zip(row.terms, row.coefficients) if a
    }
