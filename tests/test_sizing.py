"""FEMA 274 sizing and the genetic search."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.integrate import quad
from support import frame, history_job, portal

from dampwise.optimize.encoding import SIZES, Encoding, Slot
from dampwise.optimize.genetic import GeneticSearch
from dampwise.optimize.objective import Score
from dampwise.sizing import fema274


@pytest.mark.parametrize(("reduction", "percent"), [(1.675, 25.31), (1.60, 22.62), (1.75, 28.05), (1.0, 5.0)])
def test_published_effective_damping(reduction, percent):
    assert 100 * fema274.effective_damping(reduction, 0.05) == pytest.approx(percent, abs=0.01)


def test_energy_factors():
    """The value printed for α = 0.75 is 3.31, but its own integral gives 3.30498."""
    assert [fema274.energy_factor(each) for each in (0.25, 0.5, 1)] == pytest.approx([3.72, 3.50, math.pi], abs=0.005)
    assert fema274.energy_factor(0.75) == pytest.approx(4 * quad(lambda t: math.cos(t) ** 1.75, 0, math.pi / 2)[0])


def test_uniform_dampers_dissipate_the_energy_of_the_added_damping():
    sway = fema274.Sway(period=0.8, shape=(0.4, 0.75, 1.0), masses=(300, 300, 200), roof_amplitude=0.06)
    coefficient = fema274.uniform_coefficient(0.2, 0.4, sway, [(1, 0.8), (1, 0.8), (3, 0.9)])
    omega, time = 2 * math.pi / 0.8, np.linspace(0, 0.8, 20_000, endpoint=False)
    velocities = np.outer([0.4 * 0.8, 0.4 * 0.8, 0.25 * 0.9], 0.06 * omega * np.cos(omega * time))
    dissipated = (coefficient * np.abs(velocities) ** 1.4).mean(axis=1).sum() * 0.8
    stored = (omega * 0.06) ** 2 * (300 * 0.16 + 300 * 0.5625 + 200) / 2
    assert dissipated / (4 * math.pi * stored) == pytest.approx(0.2, rel=1e-4)


def test_sized_dampers_give_the_resonant_amplitude_in_opensees(solve):
    """At resonance the steady amplitude is a/(2ξω²). With 15% in all and A = 0.03 m, a follows."""
    sway = fema274.Sway(period=1.0, shape=(1.0,), masses=(100.0,), roof_amplitude=0.03)
    coefficient = fema274.uniform_coefficient(0.10, 0.5, sway, [(1, 5 / math.sqrt(34))])
    devices = f"""
    devices.bays = [{{ direction = "x", brace_stiffness = "200 kN/mm" }}]
    devices.viscous = [{{ direction = "x", exponent = 0.5, coefficient = "{coefficient} kN*(s/m)^0.5" }}]
    """
    ground = 0.03 * 0.3 * (2 * math.pi) ** 2 * np.sin(2 * math.pi * 0.01 * np.arange(1500))
    found = solve(history_job(frame(portal(1.0, 980.665, 0.05, devices)), ground))
    assert found.roof_displacement == pytest.approx(0.03, rel=0.02)


ENCODING = Encoding(tuple(Slot(storey, 0.2, 100.0, 1.0) for storey in (1, 2, 3)), (0.35, 0.5, 1.0))
DEMANDS = (2.4, 1.6, 0.9)


def model(layout):
    """Each storey's drift falls with its dampers' force, and low exponents are cheaper."""
    forces = {each.storey: each.coefficient * 0.2**each.exponent for each in layout}
    drifts = tuple(demand / (1 + forces.get(storey, 0) / 100) for storey, demand in enumerate(DEMANDS, 1))
    price = sum(20 + forces[each.storey] * 2**each.exponent for each in layout)
    return Score(0, drifts, price, sum(forces.values()))


def search(seed, scorer=model, generations=20):
    genetic = GeneticSearch(ENCODING, 1.0, 0.5, population=12, generations=generations, seed=seed)
    return genetic.run(lambda layouts, _: [scorer(layout) for layout in layouts])


def best(tried):
    return min(tried, key=lambda candidate: candidate.score.rank(1.0))


@pytest.mark.parametrize("seed", range(5))
def test_the_search_comes_close_to_the_optimum_of_an_exhaustive_one(seed):
    layouts = (
        ENCODING.decode([(size, 0) for size in sizes]) for sizes in itertools.product(range(len(SIZES)), repeat=3)
    )
    optimum = min(model(layout).rank(1.0) for layout in layouts)
    found = best(search(seed))
    assert found.score.drift <= 1
    assert found.score.price <= 1.1 * optimum[2]


def test_the_search_starts_uniform_and_repeats_nothing():
    tried = search(1)
    assert {(each.coefficient, each.exponent) for each in tried[0].layout} == {(224, 0.5)}
    assert len({candidate.layout for candidate in tried}) == len(tried) > 200


def test_the_search_depends_on_its_seed_alone():
    first = search(3, generations=3)
    random.seed(99)
    state = random.getstate()
    assert search(3, generations=3) == first != search(4, generations=3)
    assert random.getstate() == state


def test_a_failed_analysis_never_wins():
    tried = search(1, lambda layout: Score(1) if model(layout).price < 500 else model(layout))
    assert any(candidate.score.unfinished for candidate in tried)
    assert best(tried).score.price >= 500


def test_the_search_never_proposes_no_dampers_at_all():
    """Even where dampers only do harm: the frame without them has already missed its target."""
    tried = search(1, lambda layout: Score(0, (2 + model(layout).price / 1e3,) * 3, model(layout).price, 0))
    assert min(len(candidate.layout) for candidate in tried) >= 1
