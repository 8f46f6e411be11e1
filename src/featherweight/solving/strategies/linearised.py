"""Write products and soft rows as linear rows, where a continuous variable keeps CP-SAT from the model."""

from dataclasses import replace

from featherweight.models import LinearModel
from featherweight.models.linearisation import linearise
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task, attempt_instead


def _accepts(task: Task) -> bool:
    return isinstance(task.instance, LinearModel) and task.instance.continuous and not task.instance.linear


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    names = [variable.name for variable in task.instance.variables]
    linear = replace(task, instance=linearise(task.instance))
    attempt_instead(linear, session, known, lambda solution: {name: solution[name] for name in names}, 0)


STRATEGY = Strategy(_accepts, _solve)
