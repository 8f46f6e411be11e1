"""Exact branch and cut. Floats choose what to try; every bound, cut and pruned node is a proven fact."""
