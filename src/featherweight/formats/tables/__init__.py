"""Tables of weights, items, jobs, edges and points."""
