"""Operators that DEAP lacks, in its conventions: they work in place and return a tuple."""

import random
from array import array

import numpy as np

from sifsga.evolution.individual import Individual


def random_permutation(size: int) -> Individual:
    """A uniformly random permutation, drawn by sorting random keys."""
    keys = [random.random() for _ in range(size)]
    return Individual(sorted(range(size), key=keys.__getitem__))


def random_vector(low: list[float], up: list[float]) -> Individual:
    return Individual(map(random.uniform, low, up))


def swap(individual: Individual) -> tuple[Individual]:
    """Exchange exactly two genes: the paper's SWAP."""
    first, second = random.sample(range(len(individual)), 2)
    individual[first], individual[second] = individual[second], individual[first]
    return (individual,)


def insert(individual: Individual) -> tuple[Individual]:
    """Move one gene to another place."""
    source, target = random.sample(range(len(individual)), 2)
    if isinstance(individual, np.ndarray):
        individual[:] = np.insert(np.delete(individual, source), target, individual[source])
    else:
        individual.insert(target, individual.pop(source))
    return (individual,)


def textbook_pmx(first: Individual, second: Individual) -> tuple[Individual, Individual]:
    """PMX that exchanges a segment and repairs the rest along the mapping's chains."""
    start, stop = sorted(random.sample(range(len(first) + 1), 2))
    children = _pmx_child(first, second, start, stop), _pmx_child(second, first, start, stop)
    for parent, child in zip((first, second), children, strict=True):
        parent[:] = array(parent.typecode, child) if isinstance(parent, array) else child
    return first, second


def _pmx_child(parent: Individual, donor: Individual, start: int, stop: int) -> list[int]:
    displaced = dict(zip(donor[start:stop], parent[start:stop], strict=True))

    def repaired(gene: int) -> int:
        while gene in displaced:
            gene = displaced[gene]
        return gene

    return [*map(repaired, parent[:start]), *donor[start:stop], *map(repaired, parent[stop:])]
