#!/usr/bin/env python3
"""Automatic symmetry breaking, for a baseline: python autobreak.py FORMULA.cnf > BROKEN.cnf

This is the method of Shatter (Aloul, Markov and Sakallah), on which BreakID and satsuma build. BLISS, through igraph,
finds generators of all permutations of the literals that keep the clauses. For each generator, new clauses require the
assignment not to exceed its image. The first line of the output gives the order of the group, which bounds what any
tool of this kind can save.
"""

import sys
from itertools import count

import igraph
from pysat.formula import CNF


def symmetries(formula: CNF) -> tuple[list[dict[int, int]], int]:
    """Generators, each as the literal that it sends a moved variable to, and the order of their group."""
    literals = [sign * x for x in range(1, formula.nv + 1) for sign in (1, -1)]
    vertex = {literal: number for number, literal in enumerate(literals)}
    clauses = sorted({tuple(sorted(set(clause))) for clause in formula.clauses})
    edges = [(vertex[x], vertex[-x]) for x in range(1, formula.nv + 1)]
    edges += [(number, vertex[x]) for number, clause in enumerate(clauses, len(literals)) for x in clause]
    graph, colours = igraph.Graph(len(literals) + len(clauses), edges), [0] * len(literals) + [1] * len(clauses)
    images = ({x: literals[g[vertex[x]]] for x in literals[::2]} for g in graph.automorphism_group(color=colours))
    generators = [{x: y for x, y in image.items() if x != y} for image in images]
    return generators, graph.count_automorphisms(color=colours)


def main(path: str) -> None:
    formula = CNF(from_file=path)
    generators, order = symmetries(formula)
    fresh = count(formula.nv + 1)
    for generator in generators:
        untied: list[int] = []  # Empty, or a literal that is false where all earlier variables equal their images.
        for x, y in generator.items():
            tied = next(fresh)
            formula.extend([[*untied, -x, y], [*untied, -x, tied], [*untied, y, tied]])
            untied = [-tied]
    print(f"c {len(generators)} generators of a group of order {order}")
    formula.comments = []
    formula.to_fp(sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
