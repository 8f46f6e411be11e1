"""The calculus of linearizable goal functions: decompose a goal, determine its alpha, deploy."""

from typing import TYPE_CHECKING

from featherweight.core.on_demand import lazy_exports
from featherweight.goals.analysis import Analysis, analyse
from featherweight.goals.cases import case
from featherweight.goals.conditions import Condition, Predicate
from featherweight.goals.expression import Expression
from featherweight.goals.extrema import longest_path, maximum, minimum
from featherweight.goals.factors import Factor
from featherweight.goals.sums import total
from featherweight.goals.weights import Weights

if TYPE_CHECKING:
    from featherweight.shrinking.goals import Deployment, check, deploy
else:
    __getattr__ = lazy_exports(__name__, dict.fromkeys(("Deployment", "check", "deploy"), "shrinking.goals"))

__all__ = [
    "Analysis",
    "Condition",
    "Deployment",
    "Expression",
    "Factor",
    "Predicate",
    "Weights",
    "analyse",
    "case",
    "check",
    "deploy",
    "longest_path",
    "maximum",
    "minimum",
    "total",
]
