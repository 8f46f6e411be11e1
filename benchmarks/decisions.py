"""Routes on real backbones, and scores of models on scikit-learn's bundled data. Redraws docs/routes.png."""

import time
from collections.abc import Iterator
from statistics import geometric_mean
from typing import Any

import numpy as np

import featherweight as fw
from benchmarks.harness import DATA, ROOT, have_data, table

_TARGETS = {
    "abilene": (4, 5),
    "geant": (10, 5),
    "germany50": (12, 5),
    "ta2": (18, 5),
    "TataNld": (26, 20),
    "north_america": (56, 20),
    "europe": (170, 60),
}
_CITIES = {
    "Amsterdam": (4.9, 52.4),
    "Berlin": (13.4, 52.5),
    "Brussels": (4.4, 50.9),
    "Frankfurt": (8.7, 50.1),
    "Hamburg": (10.0, 53.6),
    "Lyon": (4.8, 45.8),
    "Milan": (9.2, 45.5),
    "Munich": (11.6, 48.1),
    "Paris": (2.4, 48.9),
    "Prague": (14.4, 50.1),
    "Vienna": (16.4, 48.2),
    "Zurich": (8.5, 47.4),
}
"""Longitude and latitude."""
_STEPS = 20
"""Plain rounding is tried at so many scales for each value of the largest weight."""


def _networks() -> Iterator[list[object]]:
    for name, (largest, seconds) in _TARGETS.items():
        start = time.perf_counter()
        shrunk = fw.shrink_file(DATA / "networks" / f"{name}.csv", keep="routes")
        found, block = shrunk.json()["routes"], shrunk.reduction.original.blocks()[0]
        verdict = "minimal" if found["minimal"] else found["lower_bound"]
        figures = [max(block.cleared[0]), found["largest"], verdict, time.perf_counter() - start]
        yield [name, len(block.numbers), *figures, f"{largest} in {seconds} s"]


def _models() -> Iterator[tuple[str, Any, Any, Any, Any, str]]:
    """A name, weights with a column for each class, intercepts, the given and the unseen rows, and `keep`."""
    from sklearn import datasets, ensemble, linear_model, model_selection, preprocessing

    cancer, digits = datasets.load_breast_cancer(return_X_y=True), datasets.load_digits(return_X_y=True)
    for name, rows, labels in [
        ("breast cancer, logistic", preprocessing.scale(cancer[0]), cancer[1]),
        ("digit 8, logistic", digits[0], digits[1] == 8),
        ("odd digits, logistic", digits[0], digits[1] % 2),
        ("ten digits, logistic", *digits),
    ]:
        given, unseen, known, _ = model_selection.train_test_split(rows, labels, random_state=0)
        model = linear_model.LogisticRegression(max_iter=5000).fit(given, known)
        yield name, model.coef_.T, model.intercept_, given, unseen, "best" if len(model.coef_) > 1 else "sign"
    given, unseen, known, _ = model_selection.train_test_split(digits[0], digits[1] % 2, random_state=0)
    trees = ensemble.GradientBoostingClassifier(n_estimators=40, init="zero", random_state=0).fit(
        given, known
    )
    encoder = preprocessing.OneHotEncoder().fit(trees.apply(given)[:, :, 0])
    values = [
        tree.tree_.value[k.astype(int), 0] for tree, k in zip(trees.estimators_[:, 0], encoder.categories_)
    ]
    leaves = (encoder.transform(trees.apply(rows)[:, :, 0]) for rows in (given, unseen))
    yield "leaves of 40 boosted trees", np.concatenate(values), np.zeros(1), *leaves, "sign"
    rows, targets = datasets.load_diabetes(return_X_y=True)
    given, unseen, known, _ = model_selection.train_test_split(rows, targets, random_state=0)
    yield (
        "diabetes, ridge, order",
        linear_model.Ridge().fit(given, known).coef_[:, None],
        np.zeros(1),
        given,
        unseen,
        "order",
    )


def _decisions(rows: Any, weights: Any, intercepts: Any, keep: str, pairs: bool = False) -> Any:
    scores = rows @ weights + intercepts
    if keep == "order" and pairs:
        return np.sign(scores - scores.T)[np.triu_indices(len(scores), 1), None]
    if keep == "order":
        return np.unique(scores, return_inverse=True)[1]
    return np.sign(scores) if keep == "sign" else scores == scores.max(axis=1, keepdims=True)


def _plain_rounding(rows: Any, weights: Any, intercepts: Any, keep: str) -> int:
    wanted, scale = _decisions(rows, weights, intercepts, keep), 0.0
    while True:
        scale += 1 / _STEPS / np.abs(weights).max()
        rounded = np.rint(weights * scale)
        if np.array_equal(_decisions(rows, rounded, np.rint(intercepts * scale), keep), wanted):
            return int(np.abs(rounded).max())


def _score_rows() -> Iterator[list[object]]:
    ratios = []
    for name, weights, intercepts, given, unseen, keep in _models():
        plain, row = _plain_rounding(given, weights, intercepts, keep), []
        options = {"best": {"intercepts": intercepts}, "sign": {"threshold": -intercepts[0]}, "order": {}}[
            keep
        ]
        for minimal in (False, True):
            start = time.perf_counter()
            shrunk = fw.shrink_scores(weights.T.squeeze(), given, keep, minimal=minimal, **options)
            seconds = time.perf_counter() - start
            new = (
                np.reshape(np.transpose(shrunk.weights), weights.shape),
                shrunk.intercepts or -(shrunk.threshold or 0),
            )
            same = [
                (_decisions(rows, *new, keep, True) == _decisions(rows, weights, intercepts, keep, True))
                .all(axis=1)
                .mean()
                for rows in (given, unseen)
            ]
            assert same[0] == 1
            row += [f"{shrunk.largest:,}{' (minimal)' * shrunk.minimal}", f"{same[1]:.1%}", seconds]
            ratios += [shrunk.largest / plain] * (not minimal)
        yield [name, weights.size, plain, *row]
    yield ["geometric mean against plain rounding (target: 0.5)", "", "", geometric_mean(ratios), *[""] * 5]


def _scaling_rows() -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(100_000, 100))
    for keep in ("sign", "order", "best"):
        weights, figures = rng.normal(size=(5, 100) if keep == "best" else 100), []
        for count in (10_000, 100_000):
            start = time.perf_counter()
            figures += [fw.shrink_scores(weights, rows[:count], keep).largest, time.perf_counter() - start]
        yield [keep, *figures, figures[3] / figures[1]]


def draw() -> None:
    """The example network, before and after."""
    import networkx as nx
    from matplotlib.figure import Figure

    shrunk = fw.shrink_file(ROOT / "examples" / "backbone.csv", keep="routes")
    figure = Figure(figsize=(11, 5), layout="constrained")
    sides = {"lengths in km": shrunk.reduction.original.instance, "the same shortest paths": shrunk.instance}
    for axes, (title, network) in zip(figure.subplots(1, 2), sides.items()):
        graph = nx.Graph((u, v, {"weight": float(length)}) for u, v, length in network.edges)
        route = list(nx.utils.pairwise(nx.shortest_path(graph, "Lyon", "Berlin", "weight")))
        labels = {(u, v): f"{length:g}" for u, v, length in graph.edges(data="weight")}
        box = {"boxstyle": "round", "facecolor": "#e8f0fa", "edgecolor": "none"}
        nx.draw(graph, _CITIES, axes, with_labels=True, node_size=0, font_size=8, edge_color="grey", bbox=box)
        nx.draw_networkx_edges(graph, _CITIES, route, width=3, edge_color="tab:orange", ax=axes)
        nx.draw_networkx_edge_labels(graph, _CITIES, labels, font_size=8, rotate=False, ax=axes)
        axes.set_title(title)
    figure.savefig(ROOT / "docs" / "routes.png", dpi=90)


def run() -> None:
    """Seconds include reading and the exact check."""
    draw()
    if have_data():
        table("Routes", ["network", "links", "input", "largest", "lower bound", "s", "target"], _networks())
    header = ["model", "weights", "plain rounding", "largest", "unseen", "s", "`minimal=True`", "unseen", "s"]
    table(
        "Scores, with the share of decisions that agree on the other quarter of the rows",
        header,
        _score_rows(),
    )
    header = ["keep", "largest, 10,000 rows", "s", "100,000 rows", "s", "ratio"]
    table("100 normal features (targets: a minute, and 12 times the time)", header, _scaling_rows())
