"""Search for a planar monotone crossover, in the notation of `reduction/rewriting/parts.py`.

    python tools/crossovers.py VARIABLES CLAUSES PORTS_ABOVE PLUGS        # as in: 7 12 2 ABCD

The crossover has VARIABLES variables and at most CLAUSES clauses. The first PORTS_ABOVE of its ports
A, B, C and D lie above the line. The ports named in PLUGS are plugs, and the other ports are sockets.

Each port's clause gets an extra variable, west of all real variables. The crossover is then planar
exactly if no two chords cross on the same side of the line.
"""

import sys
from itertools import combinations, permutations, product

from slidesq.engine.exact.sat.clauses import FALSE, TRUE, Clauses
from slidesq.engine.exact.sat.solver import Solver

# A possible clause, as its side and its variables. Negative variables represent ports.
Candidate = tuple[int, tuple[int, ...]]


def search(size: int, clauses: int, upper: int, plugs: str) -> list[str] | None:
    """Return the upper and the lower clauses of a crossover, or None if there is no such crossover."""
    cnf, sides = Clauses(), (1, -1)

    def subsets(*lengths: int) -> list[tuple[int, ...]]:
        return [each for length in lengths for each in combinations(range(size), length)]

    inner = list(product(sides, subsets(2, 3)))
    ports = {
        name: [
            (1, (-1 - at, *each)) if at < upper else (-1, (at - 4, *each))
            for each in subsets(2 if name in plugs else 1)
        ]
        for at, name in enumerate("ABCD")
    }
    names = {each: name for name in ports for each in ports[name]} | dict.fromkeys(inner, "")
    for options in ports.values():
        cnf.add(*map(cnf.var, options))
        cnf.at_most_one(list(map(cnf.var, options)), options[0])
    chords = {(side, *pair): None for side, each in names for pair in combinations(each, 2)}
    for side, variables in names:
        for pair in combinations(variables, 2):
            cnf.add(-cnf.var((side, variables)), cnf.var("chord", side, *pair))
    for one, other in permutations(chords, 2):
        if one[0] == other[0] and one[1] < other[1] < one[2] < other[2]:
            cnf.add(-cnf.var("chord", *one), -cnf.var("chord", *other))

    def false_among(options: list[Candidate], values: tuple[int, ...]) -> list[int]:
        return [cnf.var(o) for o in options if all(v < 0 or values[v] != o[0] for v in o[1])]

    # The crossover must be unsatisfiable if it gets neither of two opposite edges.
    for values in product(sides, repeat=size):
        cnf.add(-cnf.var("no model", values), *false_among(inner, values))
        for one_end, other_end in ("AC", "BD"):
            cnf.add(
                cnf.var("no model", values), *false_among(ports[one_end] + ports[other_end], values)
            )
    # It must be satisfiable if it lacks only two neighbouring edges.
    for corner in product("AC", "BD"):
        for side, variables in inner + ports[corner[0]] + ports[corner[1]]:
            true = (side * cnf.var("value", corner, v) for v in variables if v >= 0)
            cnf.add(-cnf.var((side, variables)), *true)
    # counts[i] is true if at least i of the inner clauses so far are chosen.
    counts = [TRUE] + [FALSE] * (clauses - len(plugs) + 1)
    for option in inner:
        raised = [TRUE] + [cnf.var("count", option, at) for at in range(1, len(counts))]
        for at in range(1, len(counts)):
            cnf.add(-counts[at], raised[at])
            cnf.add(-counts[at - 1], -cnf.var(option), raised[at])
        counts = raised
    cnf.add(-counts[-1])
    model = Solver("".join(cnf.dimacs())).model()
    if model is None:
        return None
    words: dict[int, list[str]] = {1: [], -1: []}
    for option, name in names.items():
        if cnf.var(option) in model:
            words[option[0]].append(name + "".join(str(v) for v in option[1] if v >= 0))
    return [" ".join(each) for each in words.values()]


if __name__ == "__main__":
    size, clauses, upper = map(int, sys.argv[1:4])
    print(search(size, clauses, upper, sys.argv[4]) or "there is no such crossover")
