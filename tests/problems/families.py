"""Small random instances of every problem, and each problem's definition written out a second time.

`outcomes` shares no code with the product: it is the oracle for values, feasibility and optima.
"""

from fractions import Fraction
from itertools import chain, combinations, permutations, product
from operator import mul

import networkx as nx

from featherweight.problems import PROBLEMS, Scheduling
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search

SCHEDULING = [name for name, kind in PROBLEMS.items() if issubclass(kind, Scheduling)]
LINEARIZABLE = [name for name in PROBLEMS if not name.startswith("weighted")]
VARIANTS = [*PROBLEMS, "power-vertex-cover support", "committee multiplicities"] + [
    f"{name} {machines}" for name in SCHEDULING for machines in ("identical", "unrelated", "precedence")
]


def drawer(rng, style):
    """Draws numbers that are unrelated and long, that tie or nearly tie, or that are small or zero."""
    big = rng.getrandbits(200)
    return {
        "long": lambda: rng.getrandbits(300),
        "near ties": lambda: rng.randint(1, 3) * big + rng.randint(-1, 1),
        "fractions": lambda: Fraction(rng.randint(0, 4) * big, rng.choice([1, 2, 3, 7])),
        "small": lambda: rng.randint(0, 4),
    }[style]


def random_edges(rng, draw, vertices, count):
    """Loops, parallel edges and several components all occur."""
    pairs = [
        rng.sample(range(vertices), 2) if rng.random() < 0.9 else [i % vertices] * 2 for i in range(count)
    ]
    return [(u, v, draw()) for u, v in pairs]


def random_instance(variant, rng, draw):
    name, _, option = variant.partition(" ")
    kind = PROBLEMS[name]

    def some(count):
        return [draw() for _ in range(count)]

    if name in ("independent-set", "clique"):
        edges = [edge[:2] for edge in random_edges(rng, draw, 6, 7)]
        return kind({vertex: draw() * rng.choice([1, 1, -1]) for vertex in range(6)}, edges)
    if name == "knapsack":
        weights = some(5)
        return kind(some(5), weights, sum(rng.sample(weights, 2)) + rng.choice([0, draw()]))
    if name in ("small-set-expansion", "min-power"):
        return kind(random_edges(rng, draw, 7 if name == "small-set-expansion" else 4, 6))
    if name == "power-vertex-cover":
        return kind(random_edges(rng, draw, 4, 3 + bool(option)), 2 if option else None)
    if name == "rural-postman":
        return kind(random_edges(rng, draw, 4, 5), rng.sample(range(5), 2), rng.randint(1, 2))
    if name == "facility-location":
        return kind(some(3), [some(2) for _ in range(3)])
    if name == "committee":
        return kind(
            [some(3) for _ in range(2)], 2, [rng.randint(1, 9), rng.randint(1, 9)] if option else None
        )
    jobs = 3 if option == "unrelated" else 4
    fields = {"processing": [some(jobs), some(jobs)] if option == "unrelated" else some(jobs)}
    if name in ("tardy-jobs", "total-tardiness", "max-tardiness", "weighted-tardiness"):
        fields["due"] = [sum(some(rng.randint(1, 3))) for _ in range(jobs)]
    if name == "tardy-jobs" or name.startswith("weighted"):
        fields["weights"] = some(jobs)
    if option in ("identical", "precedence"):
        fields["machines"] = 2
    if option == "precedence":
        fields["precedence"] = rng.sample(list(combinations(rng.sample(range(jobs), jobs), 2)), 2)
    return kind(**fields)


def shrunk(instance, effort=0.2):
    search = Search(effort=effort)
    return instance.with_numbers([shrink_block(block, search).numbers for block in instance.blocks()])


def subsets(things):
    things = list(things)
    return [list(chosen) for size in range(len(things) + 1) for chosen in combinations(things, size)]


def outcomes(instance):
    """(candidate solution, its value or None if infeasible), in an order that the numbers do not affect."""
    oracle = _schedules if instance.problem in SCHEDULING else _ORACLES[instance.problem]
    return list(oracle(instance))


def optimum(instance):
    values = [value for _, value in outcomes(instance) if value is not None]
    return (max if instance.sense == "max" else min)(values, default=None)


def _ends(edges):
    return sorted({end for edge in edges for end in edge[:2]}, key=str)


def _connected(vertices, edges):
    graph = nx.Graph([edge[:2] for edge in edges])
    graph.add_nodes_from(vertices)
    return nx.number_connected_components(graph) <= 1


def _vertex_sets(instance):
    adjacent = {*instance.edges, *((v, u) for u, v in instance.edges)}
    for chosen in subsets(instance.vertices):
        if instance.problem == "clique":
            allowed = all(pair in adjacent for pair in combinations(chosen, 2))
        else:
            allowed = not any(pair in adjacent for pair in product(chosen, repeat=2))
        yield chosen, sum(instance.vertices[vertex] for vertex in chosen) if allowed else None


def _packings(instance):
    for items in subsets(range(len(instance.values))):
        fits = sum(instance.weights[item] for item in items) <= instance.capacity
        yield items, sum(instance.values[item] for item in items) if fits else None


def _small_sets(instance):
    vertices = _ends(instance.edges)
    for inside in subsets(vertices):
        cut = sum(weight for u, v, weight in instance.edges if (u in inside) != (v in inside))
        yield inside, Fraction(cut, len(inside)) if 0 < 2 * len(inside) <= len(vertices) else None


def _subgraphs(instance):
    vertices = _ends(instance.edges)
    for chosen in subsets(range(len(instance.edges))):
        edges = [instance.edges[edge] for edge in chosen]
        power = sum(max((w for u, v, w in edges if vertex in (u, v)), default=0) for vertex in vertices)
        yield chosen, power if len(edges) >= len(vertices) - 1 and _connected(vertices, edges) else None


def _assignments(instance):
    vertices = _ends(instance.edges)
    for choice in product([None, *range(len(instance.edges))], repeat=len(vertices)):
        pairs = [[vertex, edge] for vertex, edge in zip(vertices, choice) if edge is not None]
        power = dict.fromkeys(vertices, 0) | {vertex: instance.edges[edge][2] for vertex, edge in pairs}
        covers = all(power[u] >= w or power[v] >= w for u, v, w in instance.edges)
        few = instance.support is None or len(pairs) <= instance.support
        yield pairs, sum(power.values()) if covers and few else None


def closed_walks(edges):
    """One closed walk for each way to take every edge at most twice."""
    for passes in product(range(3), repeat=len(edges)):
        taken = [edge for edge, count in enumerate(passes) for _ in range(count)]
        ends = [end for edge in taken for end in edges[edge][:2]]
        if any(ends.count(end) % 2 for end in ends):
            continue
        graph = nx.MultiGraph()
        graph.add_edges_from((*edges[edge][:2], (edge, i), {}) for i, edge in enumerate(taken))
        if not taken:
            yield []
        elif nx.is_connected(graph):
            yield [key[0] for _, _, key in nx.eulerian_circuit(graph, keys=True)]


def _tours(instance):
    walks = list(closed_walks(instance.edges))
    for tours in chain(*(combinations(walks, count) for count in range(1, instance.vehicles + 1))):
        longest = max(sum(instance.edges[edge][2] for edge in walk) for walk in tours)
        yield list(tours), longest if set(instance.required) <= set(chain(*tours)) else None


def _openings(instance):
    for opened in subsets(range(len(instance.opening)))[1:]:
        service = sum(min(costs[i] for i in opened) for costs in zip(*instance.service))
        yield opened, sum(instance.opening[i] for i in opened) + service
    yield [], None


def _committees(instance):
    counts = instance.multiplicities or [1] * len(instance.utilities)
    voters = [row for row, count in zip(instance.utilities, counts) for _ in range(count)]
    for members in subsets(range(len(voters[0]))):
        utility = sum(max((row[member] for member in members), default=0) for row in voters)
        yield members, utility if len(members) <= instance.size else None


def _schedules(instance):
    unrelated = isinstance(instance.processing[0], tuple)
    rows = instance.processing if unrelated else [instance.processing] * (instance.machines or 1)
    jobs = range(len(rows[0]))
    for order in permutations(jobs):
        for queues in (
            [[order]] if len(rows) == 1 else [[order[:cut], order[cut:]] for cut in range(len(jobs) + 1)]
        ):
            done = _simulate(rows, queues, instance.precedence)
            value = None if len(done) < len(jobs) else _cost(instance, [done[job] for job in jobs])
            yield list(order) if len(rows) == 1 else list(map(list, queues)), value


def _simulate(rows, queues, precedence):
    """Completion times; jobs that wait for each other get none."""
    done = {}
    for _ in rows[0]:
        for row, queue in zip(rows, queues):
            for position, job in enumerate(queue):
                first = [*queue[:position], *(before for before, after in precedence if after == job)]
                if all(other in done for other in first):
                    done[job] = row[job] + max((done[other] for other in first), default=0)
    return done


def _cost(instance, done):
    weights = getattr(instance, "weights", [1] * len(done))
    if not hasattr(instance, "due"):
        return max(done) if instance.problem == "makespan" else sum(map(mul, weights, done))
    tardiness = [max(0, time - due) for time, due in zip(done, instance.due)]
    if instance.problem == "tardy-jobs":
        return sum(weight for weight, late in zip(instance.weights, tardiness) if late)
    return max(tardiness) if instance.problem == "max-tardiness" else sum(map(mul, weights, tardiness))


_ORACLES = {
    "independent-set": _vertex_sets,
    "clique": _vertex_sets,
    "knapsack": _packings,
    "small-set-expansion": _small_sets,
    "min-power": _subgraphs,
    "power-vertex-cover": _assignments,
    "rural-postman": _tours,
    "facility-location": _openings,
    "committee": _committees,
}
