"""Structural kernels: rules that make the graph smaller, and lift its solutions back."""

from featherweight.problems.kernels.kernel import Decision, Kernel

__all__ = ["Decision", "Kernel"]
