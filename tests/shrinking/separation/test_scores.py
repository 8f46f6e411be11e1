"""Scores against plain arithmetic in fractions, and "minimal" against brute force."""

import json
import math
import random
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn import cross_decomposition, datasets, linear_model, pipeline, preprocessing, svm

import featherweight as fw

ENTRIES = [
    lambda rng: rng.randint(-3, 3),
    lambda rng: rng.randint(0, 30) / 10,
    lambda rng: rng.gauss(0, 1),
    lambda rng: rng.choice([0, 1, Fraction(1, 3), 10**30, 10**30 + 1]),
]


def sign(x):
    return (x > 0) - (x < 0)


def score(weights, row):
    return sum(fw.exact(w) * fw.exact(x) for w, x in zip(weights, row, strict=True))


def decisions(weights, rows, keep, threshold=None, intercepts=()):
    if isinstance(weights[0], list | tuple):
        table = [
            [score(w, row) + fw.exact(b) for w, b in zip(weights, intercepts or [0] * 9)] for row in rows
        ]
        return [[each == max(line) for each in line] for line in table]
    scores = [score(weights, row) for row in rows]
    if keep == "best":
        return [each == max(scores) for each in scores]
    sides = [sign(each - fw.exact(threshold or 0)) for each in scores]
    order = [sign(a - b) for a in scores for b in scores]
    return sides if keep == "sign" else order + sides * (threshold is not None)


def case(seed, rows, width):
    rng = random.Random(seed)
    entry, keep = ENTRIES[seed % 4], ["order", "sign", "best", "best", "order", "sign"][seed // 4 % 6]
    table = [[entry(rng) for _ in range(width)] for _ in range(rows)]
    weights, options = [rng.randint(-99, 99) / 10 for _ in range(width)], {}
    if seed // 4 % 6 == 3:
        weights = [weights, *([rng.randint(-9, 9) for _ in range(width)] for _ in range(2))]
        options = {"intercepts": [rng.randint(-9, 9) / 2 for _ in range(3)]} if seed % 2 else {}
    elif seed // 4 % 6 > 3:
        options = {"threshold": score(weights, table[0]) + rng.choice([0, 1])}
    return weights, table + table[:1], keep, options


@pytest.mark.parametrize("seed", range(48))
def test_every_decision_is_kept_by_a_floor_or_a_ceiling(seed):
    weights, rows, keep, options = case(seed, 10, 4)
    given = np.array(rows) if seed % 4 < 3 else rows
    shrunk = fw.shrink_scores(
        weights, sparse.csr_array(given) if seed in range(24, 48, 4) else given, keep, effort=0.1, **options
    )
    new = decisions(shrunk.weights, rows, keep, shrunk.threshold, shrunk.intercepts)
    assert new == decisions(weights, rows, keep, **options)
    for old, integer in zip(np.ravel(weights), np.ravel(np.array(shrunk.weights, object))):
        scaled = Fraction(fw.exact(old), shrunk.scale)
        assert integer in (math.floor(scaled), math.ceil(scaled))
    certificate = json.loads(json.dumps(shrunk.certificate))
    assert fw.check_scores(certificate, weights, rows, keep, **options).weights == shrunk.weights


@pytest.mark.parametrize("seed", [*range(12), *range(16, 24), 24, 25, 28, 29, 40, 41, 44, 45])
def test_minimal_is_the_true_minimum(seed):
    weights, rows, keep, options = case(seed, 5, 2 + seed % 2)
    shrunk = fw.shrink_scores(weights, rows, keep, minimal=True, effort=0.2, **options)
    wanted = decisions(weights, rows, keep, **options)
    assert decisions(shrunk.weights, rows, keep, shrunk.threshold) == wanted
    assert shrunk.minimal or seed % 4 > 1
    for smaller in product(
        range(1 - min(shrunk.lower_bound, 8), min(shrunk.lower_bound, 8)), repeat=len(weights)
    ):
        near = {math.floor(score(smaller, row)) + step for row in rows for step in (-1, 0, 1)}
        assert all(decisions(smaller, rows, keep, level) != wanted for level in (near if options else [None]))


@pytest.mark.parametrize("seed", range(16, 24))
def test_no_row_moves_further_than_stated(seed):
    weights, rows, keep, options = case(seed, 8, 4)
    shrunk, rng = (
        fw.shrink_scores(weights, rows, keep, minimal=seed % 2 == 0, effort=0.1, **options),
        random.Random(0),
    )
    for _ in range(30):
        row = [rng.uniform(-50, 50) for _ in weights]
        moved = (
            score(weights, row)
            - options["threshold"]
            - shrunk.scale * (score(shrunk.weights, row) - shrunk.threshold)
        )
        assert abs(moved) <= shrunk.max_shift(row)
    assert "NOTHING is promised of the decision for any other row" in repr(shrunk)


def test_ties_are_those_of_the_numbers_as_written():
    rows = np.array([[0.1, 0.2, 0], [0, 0, 0.3], [0, 0, 0.30000000000000004], [1e-300, 1e300, 0]])
    for floats, tie in (("decimal", True), ("binary", False)):
        weights = fw.shrink_scores([1, 1, 1], rows, floats=floats).weights
        first, second = (
            sum(w * fw.exact(x, floats) for w, x in zip(weights, row)) for row in rows[:2].tolist()
        )
        assert (first == second) == tie
    narrow = np.array([[0.1, 0.2, 0], [0, 0, 0.3], [0, 0, 0.4]], np.float32)
    weights = fw.shrink_scores([7, 7, 7], narrow).weights
    assert weights[0] + 2 * weights[1] == 3 * weights[2] > 0


@pytest.mark.parametrize("seed", range(0, 24, 3))
def test_the_checker_accepts_just_the_weights_that_keep_the_decisions(seed):
    weights, rows, keep, options = case(seed, 10, 3)
    scores = fw.problems.Scores(weights, rows, options.get("threshold"), options.get("intercepts", ()))
    certificate = fw.shrink_instance(scores, keep=keep, effort=0.1).certificate
    witness = certificate["steps"][0]["witness"]
    for good, position, step in product([witness["weights"]], range(len(scores.numbers)), (-40, -1, 1)):
        witness["weights"] = [w + step * (i == position) for i, w in enumerate(good)]
        new = scores.with_numbers([witness["weights"]])
        certificate["claims"]["threshold"] = None if new.threshold is None else str(new.threshold)
        if decisions(new.weights, rows, keep, new.threshold, new.intercepts) == decisions(
            weights, rows, keep, **options
        ):
            assert fw.verify_instance(scores, new, certificate).exact
        else:
            with pytest.raises(fw.CheckError, match="row"):
                fw.verify_instance(scores, new, certificate)


def test_a_certificate_for_less_does_not_pass_for_more():
    weights, rows, _, _ = case(1, 10, 3)
    with pytest.raises(fw.CheckError, match="not made for keep='order'"):
        fw.check_scores(fw.shrink_scores(weights, rows, "sign").certificate, weights, rows)


def test_never_above_plain_rounding_at_its_best_scale():
    rng = np.random.default_rng(0)
    weights, rows = rng.normal(size=8), rng.normal(size=(40, 8))
    order, scales = (rows @ weights).argsort(), np.arange(1, 30_000) / 10 / np.abs(weights).max()
    plain = next(v for s in scales if (np.diff((rows @ (v := np.rint(weights * s)))[order]) > 0).all())
    assert fw.shrink_scores(weights, rows, effort=0.2).largest <= np.abs(plain).max()


@pytest.mark.parametrize("classes", [2, 3])
def test_a_classifier_keeps_its_predictions(classes):
    rows, labels = datasets.load_wine(return_X_y=True, as_frame=True)
    rows = (rows - rows.mean()) / rows.std()
    model = linear_model.LogisticRegression().fit(rows, labels % classes)
    shrunk = fw.shrink_scores(model, rows[rows.columns[::-1]], max_weight=127, effort=0.2)
    scores = rows.to_numpy() @ np.transpose(shrunk.weights)
    predicted = scores > shrunk.threshold if classes == 2 else (scores + shrunk.intercepts).argmax(axis=1)
    assert (predicted == model.predict(rows)).all()
    assert shrunk.largest <= 10


def test_a_regressor_keeps_its_ranking_and_its_threshold_is_a_prediction():
    rows, values = (each[:40] for each in datasets.load_diabetes(return_X_y=True))
    model = linear_model.Ridge().fit(rows, values)
    shrunk = fw.shrink_scores(model, rows, threshold=150, effort=0.2)
    assert ((rows @ shrunk.weights).argsort() == model.predict(rows).argsort()).all()
    assert ((rows @ shrunk.weights > shrunk.threshold) == (model.predict(rows) > 150)).all()


def test_models_that_decide_otherwise_are_refused():
    rows, labels = datasets.load_iris(return_X_y=True)
    for model, cause in [
        (svm.SVC(kernel="linear").fit(rows, labels), "votes between pairs"),
        (svm.SVC().fit(rows, labels), "not fitted or not linear"),
        (linear_model.Ridge().fit(rows, rows), "several outputs"),
        (linear_model.RidgeClassifier().fit(rows, np.eye(3)[labels]), "several outputs"),
        (pipeline.make_pipeline(preprocessing.StandardScaler(), linear_model.Ridge()), "a pipeline changes"),
    ]:
        with pytest.raises(fw.InputError, match=cause):
            fw.shrink_scores(model, rows)


@pytest.mark.parametrize("model", [linear_model.PoissonRegressor(), cross_decomposition.PLSRegression()])
def test_a_link_function_or_centring_allows_a_ranking_but_no_threshold(model):
    table = datasets.load_iris().data[::10]
    predicted = model.fit(rows := table[:, :3], table[:, 3]).predict(rows).ravel()
    assert (np.argsort(rows @ fw.shrink_scores(model, rows).weights) == np.argsort(predicted)).all()
    with pytest.raises(fw.InputError, match="does not predict rows @ coef_"):
        fw.shrink_scores(model, rows, "sign", threshold=1.2)


@pytest.mark.parametrize(
    ("model", "keep"),
    [
        (linear_model.SGDOneClassSVM(random_state=0), None),
        (svm.OneClassSVM(kernel="linear", nu=0.3), None),
        (linear_model.LogisticRegression(), "best"),
    ],
)
def test_outlier_detectors_and_two_classes_keep_their_predictions(model, keep):
    rows, labels = datasets.load_iris(return_X_y=True)
    model.fit(rows[::2], labels[::2] == 2)
    shrunk = fw.shrink_scores(model, rows := rows[1::2], keep, effort=0.1)
    assert ((rows @ shrunk.weights > shrunk.threshold) == (model.predict(rows) > 0)).all()


def test_names_also_match_intercepts_and_other_rows():
    rows = pd.DataFrame({"x": [1, 0, 2], "y": [0.5, 2.5, 0.0]})
    classes = pd.DataFrame([[1, 0], [0, 1]], index=["p", "q"], columns=["x", "y"])
    p, q = fw.shrink_scores(classes, rows, intercepts=pd.Series({"q": 0, "p": 100})).intercepts
    assert p > q
    shrunk = fw.shrink_scores(pd.Series({"y": 0.31, "x": 0.47}), rows)
    assert shrunk.max_shift(rows.iloc[2]) == shrunk.max_shift([0, 2]) != shrunk.max_shift([2, 0])
    with pytest.raises(fw.InputError, match="'x' occurs twice"):
        fw.shrink_scores(pd.Series([1, 2], ["x", "x"]), rows)


def test_pandas_matches_by_name():
    rows = pd.DataFrame({"name": list("abc"), "x": [1, 0, 2], "y": [0.5, 2.5, 0.0]})
    weights = fw.shrink_scores(pd.Series({"y": -0.001, "x": 12.0}), rows).weights
    assert decisions(weights, rows[["y", "x"]].to_numpy().tolist(), "order") == decisions(
        [0, 1], [[0, 1], [0, 0], [0, 2]], "order"
    )
    with pytest.raises(fw.InputError, match="there is no column 'z'"):
        fw.shrink_scores(pd.Series({"z": 1}), rows)


@pytest.mark.parametrize(
    ("weights", "rows", "options", "cause"),
    [
        ([1, 2], [[1, 2, 3]], {}, "rows: have 3 columns, for 2 weights"),
        ([1, 2], [[1, 2], [3]], {}, "rows differ in length"),
        ([1, 2], np.array([[1, 2], [0, np.nan]]), {}, r"rows\[1, 1\]: expected a finite number"),
        ([1, 2], [[1, "x"]], {}, r"rows\[0, 1\]"),
        ([1, 2], [1, 2], {}, "expected a table"),
        ([1, 2], np.zeros((0, 2)), {}, "there is no row"),
        ([[1], [2]], [[1]], {"keep": "order"}, "keep='best'"),
        ([1], [[1]], {"keep": "routes"}, "expected order, sign or best"),
        ([1], [[1]], {"approximate": True}, "max_weight="),
    ],
)
def test_bad_input_names_its_place(weights, rows, options, cause):
    with pytest.raises(fw.InputError, match=cause):
        fw.shrink_scores(weights, rows, **options)


def test_rounding_to_a_limit_swaps_only_scores_within_its_loss():
    weights, rows, _, _ = case(2, 30, 4)
    with pytest.raises(fw.FitError, match="lower bound"):
        fw.shrink_scores(weights, rows, max_weight=2, effort=0.1)
    shrunk = fw.shrink_scores(weights, rows, max_weight=2, approximate=True, effort=0.1)
    pairs = [
        (score(weights, a) - score(weights, b), score(shrunk.weights, a) - score(shrunk.weights, b))
        for a in rows
        for b in rows
    ]
    assert shrunk.largest <= 2
    assert 0 < max(abs(old) for old, new in pairs if sign(old) != sign(new)) <= shrunk.max_loss
    with pytest.raises(fw.CheckError, match="rounded"):
        fw.check_scores(shrunk.certificate, weights, rows)


def test_checking_loads_no_search_and_no_solver():
    arguments = [0.47, 0.31], [[8, 6], [6, 9]]
    program = f"""
import sys, featherweight as fw
print(fw.check_scores({fw.shrink_scores(*arguments).certificate!r}, *{arguments!r}).exact)
barred = ("highspy", "ortools", "featherweight.lp", "featherweight.mip", "featherweight.shrinking")
print([name for name in sys.modules if name.startswith(barred)])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["True", "[]"]
