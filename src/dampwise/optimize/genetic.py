"""The genetic search: the cheapest layout that keeps the mean drift within a target."""

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from deap import base, tools

from dampwise.building.devices import Layout
from dampwise.optimize.encoding import STEPS_PER_DOUBLING, UNIFORM, Encoding, Gene, resized
from dampwise.optimize.objective import Evaluate, Score

RESIZE_PROBABILITY = 0.4  # otherwise a child comes from crossover
SIZE_SPREAD = 2.0  # the standard deviation of a mutation, in steps of size
TOURNAMENT = 2
TRIES_FOR_A_NEW_LAYOUT = 30


@dataclass(frozen=True)
class Candidate:
    generation: int
    layout: Layout
    score: Score


class _Fitness(base.Fitness):  # type: ignore[misc]
    weights = (-1.0,) * 4  # compared in turn, as Score.rank means them


class _Individual(list[Gene]):
    def __init__(self, genes: Sequence[Gene]) -> None:
        super().__init__(genes)
        self.fitness = _Fitness()


@dataclass(frozen=True)
class GeneticSearch:
    encoding: Encoding
    target_drift: float
    first_exponent: float
    population: int
    generations: int  # after the first population
    seed: int

    def run(self, evaluate: Evaluate) -> list[Candidate]:
        """Every layout tried, in order. The first is the uniform one, and none is tried twice."""
        tried: dict[Layout, Candidate] = {}
        survivors: list[_Individual] = []
        for generation in range(self.generations + 1):
            with _seeded(f"{self.seed}/{generation}"):
                drafts = self._children(survivors, tried) if generation else self._founders()
                children = self._make_new(drafts, tried)
            scores = evaluate(list(children), generation)
            for (layout, child), score in zip(children.items(), scores, strict=True):
                tried[layout] = Candidate(generation, layout, score)
                child.fitness.values = score.rank(self.target_drift)
            survivors = tools.selBest([*survivors, *children.values()], self.population)
        return list(tried.values())

    def _founders(self) -> Iterator[list[Gene]]:
        """The uniform design, the same forces at the lowest exponent, then layouts that taper with height."""
        count = len(self.encoding.slots)
        yield [(UNIFORM, self.encoding.exponents.index(self.first_exponent))] * count
        yield [(UNIFORM, 0)] * count
        while True:
            base_steps, taper = random.uniform(-3, 7), random.uniform(0, 12)
            gene = (UNIFORM, random.randrange(len(self.encoding.exponents)) // 2)
            yield [resized(gene, base_steps - taper * (index / count) ** 2) for index in range(count)]

    def _children(self, parents: list[_Individual], tried: dict[Layout, Candidate]) -> Iterator[list[Gene]]:
        while True:
            mother, father = tools.selTournament(parents, 2, TOURNAMENT)
            drifts = tried[self.encoding.decode(mother)].score.drifts
            if drifts and random.random() < RESIZE_PROBABILITY:
                yield self._resize(mother, drifts)
            else:
                yield self._mutate(tools.cxUniform(list(mother), list(father), 0.5)[0])

    def _resize(self, genes: Sequence[Gene], drifts: Sequence[float]) -> list[Gene]:
        """Strengthen the storeys that drift too much, and weaken those with drift to spare."""
        gain = STEPS_PER_DOUBLING * random.uniform(0.5, 3)
        return [
            resized(gene, gain * math.log2(drifts[slot.storey - 1] / self.target_drift))
            for gene, slot in zip(genes, self.encoding.slots, strict=True)
        ]

    def _mutate(self, genes: Sequence[Gene]) -> list[Gene]:
        """On average one size and half an exponent change, and now and then a storey is emptied."""
        mutated = []
        for gene in genes:
            size, exponent = resized(gene, random.gauss(0, SIZE_SPREAD)) if _one_in(len(genes)) else gene
            if _one_in(2 * len(genes)):
                exponent = random.randrange(len(self.encoding.exponents))
            mutated.append((0 if _one_in(5 * len(genes)) else size, exponent))
        return mutated

    def _make_new(self, drafts: Iterator[list[Gene]], tried: dict[Layout, Candidate]) -> dict[Layout, _Individual]:
        """A population's worth of drafts, each mutated until it has a damper and differs from all before it."""
        children: dict[Layout, _Individual] = {}
        for _ in range(self.population):
            genes = next(drafts)
            for _ in range(TRIES_FOR_A_NEW_LAYOUT):
                layout = self.encoding.decode(genes)
                if layout and layout not in tried and layout not in children:
                    children[layout] = _Individual(genes)
                    break
                genes = self._mutate(genes)
        return children


def _one_in(count: int) -> bool:
    return random.randrange(count) == 0


@contextmanager
def _seeded(seed: str) -> Iterator[None]:
    """DEAP draws from Python's global generator, which the caller gets back as it was."""
    state = random.getstate()
    random.seed(seed)
    try:
        yield
    finally:
        random.setstate(state)
