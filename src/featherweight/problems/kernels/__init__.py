"""Structural kernels: rules that make the graph smaller, and lift its solutions back."""

from collections.abc import Callable
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.problems.graphs import PowerVertexCover
from featherweight.problems.kernels.kernel import Decision, Kernel
from featherweight.problems.kernels.min_power import min_power_kernel
from featherweight.problems.kernels.power_vertex_cover import power_vertex_cover_kernel
from featherweight.problems.kernels.rural_postman import rural_postman_kernel

__all__ = ["Decision", "Kernel", "has_kernel", "kernelize"]

_KERNELS: dict[str, Callable[[Any], Kernel]] = {
    "min-power": min_power_kernel,
    "power-vertex-cover": power_vertex_cover_kernel,
    "rural-postman": rural_postman_kernel,
}


def has_kernel(instance: Instance) -> bool:
    """Whether `kernelize` applies. Power vertex cover has a kernel only with a limit on support."""
    unlimited = isinstance(instance, PowerVertexCover) and instance.support is None
    return instance.problem in _KERNELS and not unlimited


def kernelize(instance: Instance) -> Kernel:
    """A smaller instance with the same optimum up to an offset. The same input gives the same kernel."""
    if instance.problem not in _KERNELS:
        raise InputError(
            f"{instance.problem} has no structural kernel; these have one: {', '.join(_KERNELS)}"
        )
    if not has_kernel(instance):
        raise InputError("the kernel needs a limit on the number of powered vertices", "support")
    return _KERNELS[instance.problem](instance)
