"""A fitted linear model of scikit-learn, as the weights of a scoring rule. It imports nothing of theirs."""

import warnings
from typing import Any, NamedTuple

from featherweight.core.errors import InputError


class LinearRule(NamedTuple):
    """The model's decision is `keep` of its scores. There is an intercept for each vector."""

    weights: Any
    intercepts: Any
    keep: str
    features: list[Any] | None


def is_estimator(value: object) -> bool:
    """Whether it follows scikit-learn's interface."""
    return hasattr(value, "get_params") and hasattr(value, "fit")


def linear_rule(model: Any) -> LinearRule:
    """What a regressor ranks by, or a classifier decides by."""
    import numpy as np

    name = type(model).__name__
    if hasattr(model, "steps"):
        cause = "a pipeline changes its rows; pass pipeline[-1], and pipeline[:-1].transform(rows)"
        raise InputError(cause, "weights")
    if not (hasattr(model, "coef_") and hasattr(model, "predict")):
        cause = f"this {name} has no coef_, so it is not fitted or not linear; for trees, pass their leaves"
        raise InputError(cause, "weights")
    weights = np.atleast_2d(model.coef_.toarray() if hasattr(model.coef_, "toarray") else model.coef_)
    intercepts = np.broadcast_to(getattr(model, "intercept_", -getattr(model, "offset_", 0)), len(weights))
    names, classes = getattr(model, "feature_names_in_", None), len(getattr(model, "classes_", ()))
    features = None if names is None else list(names)
    if classes > 2 and hasattr(model, "decision_function_shape"):
        raise InputError(f"{name} votes between pairs of classes, and has no score for each", "weights")
    binariser = getattr(model, "_label_binarizer", None)
    if len(weights) > 1 and (classes != len(weights) or "multilabel" in getattr(binariser, "y_type_", "")):
        raise InputError(f"this {name} has several outputs; pass one row of its coef_ at a time", "weights")
    if len(weights) > 1:
        return LinearRule(weights, intercepts, "best", features)
    decides = classes or hasattr(model, "decision_function")
    return LinearRule(weights[0], intercepts, "sign" if decides else "order", features)


def require_intercepts(model: Any, rule: LinearRule) -> None:
    """Raise `InputError` unless the model gives its intercepts to a row of zeros.

    One with a link function, or one that centres its rows, ranks by its weights but predicts other values.
    """
    import numpy as np

    output = getattr(model, "decision_function", model.predict)
    with warnings.catch_warnings(action="ignore"):  # The row has no names of features.
        found = np.ravel(output(np.zeros((1, rule.weights.shape[-1]))))
    if not np.allclose(found, rule.intercepts, rtol=1e-6, atol=1e-12):
        cause = f"this {type(model).__name__} does not predict rows @ coef_ + intercept_"
        raise InputError(f"{cause}; pass its coef_, with a threshold for rows @ coef_", "weights")
