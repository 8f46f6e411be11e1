"""Make a graph smaller by the structural rules of its problem.

The witness is empty: the rules are deterministic, and `apply` runs them. Stored certificates rest on them, so
other rules would be a reduction of another name.
"""

from featherweight.core.wording import brief
from featherweight.problems.kernels import kernelize
from featherweight.proof.reductions.chain import Posed, Promise, Reduced, Reduction, Witness


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The kernel, or `InputError` for a problem that has none."""
    kernel = kernelize(posed.instance)
    vertices, edges = ("{:,} -> {:,}".format(*kernel.record[key]) for key in ("vertices", "edges"))
    sentence = (
        f"Kernel: {vertices} vertices, {edges} edges. The blocks are the kernel's. An optimum of it "
        "lifts to an optimum of the original, but not every solution survives."
    )
    if decided := kernel.decided:
        value = "" if decided.value is None else f", with value {brief(decided.value)}"
        sentence += f" The rules alone decided this instance: {decided.status}{value}."
    return Reduced(
        Posed(kernel.instance),
        sentence,
        Promise.AN_OPTIMUM,
        kernel.lift,
        offset=kernel.offset,
        decided=decided,
        assumes={"kernel": True},
        summary={"kernel": kernel.record},
    )


KERNEL = Reduction("kernel", apply, idle={"kernel": None})
