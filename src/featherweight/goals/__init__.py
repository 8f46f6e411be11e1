"""The calculus of linearizable goal functions: decompose a goal, determine its alpha, deploy."""

from featherweight.goals.analysis import Analysis, analyse
from featherweight.goals.cases import case
from featherweight.goals.conditions import Condition, Predicate
from featherweight.goals.deployment import Deployment, check, deploy
from featherweight.goals.expression import Expression
from featherweight.goals.extrema import maximum, minimum
from featherweight.goals.factors import Factor
from featherweight.goals.paths import longest_path
from featherweight.goals.sums import total
from featherweight.goals.weights import Weights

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
