"""A model without integers needs no tree. This is the one route to duals."""

from featherweight.models import LinearModel
from featherweight.solving.best_known import BestKnown
from featherweight.solving.result import ByName
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task
from featherweight.solving.threads import watch


def _accepts(task: Task) -> bool:
    model = task.instance
    return isinstance(model, LinearModel) and model.linear and not any(model.columns.integer)


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    from featherweight.lp.relaxed import relax

    model = task.instance
    session.check()

    def work(side: Session) -> None:
        relaxed = relax(model, side.check)
        if relaxed.status != "unbounded":
            known.duals = ByName(model.rows.names, lambda: relaxed.multipliers)
        if relaxed.status == "optimal":
            known.reduced_costs = ByName(model.columns.names, lambda: relaxed.reduced_costs)
        if known.settled:  # By a certificate.
            return None
        if relaxed.value is None:
            return known.conclude("infeasible")
        known.offer(relaxed.solution)
        return known.limit(relaxed.value) if relaxed.status == "optimal" else known.conclude("unbounded")

    watch(work, session, known, "solving the linear program")


STRATEGY = Strategy(_accepts, _solve)
