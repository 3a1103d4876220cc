"""Modes of the frame under gravity, from its stiffness condensed to the floors.

OpenSees's own eigensolver cannot return every mode of a small model with massless freedoms.
"""

from dataclasses import dataclass

import numpy as np

from dampwise.arrays import Array
from dampwise.batch.jobs import ModalJob
from dampwise.batch.results import Modes, Result
from dampwise.building.frame import Axis, Frame
from dampwise.engine.builder import LATERAL_PATTERN
from dampwise.engine.convergence import GravityFailure, load_stepper, under_gravity
from dampwise.engine.opensees import ops

PROBE = 1e-3  # the probing load, as an acceleration in m/s² of one floor's mass
NOISE = 1e-6  # couplings below this share of the diagonal would only mix modes of equal period


@dataclass(frozen=True)
class Condensed:
    """The freedoms run through the floors for each component in turn."""

    components: tuple[str, ...]
    stiffness: Array
    masses: Array

    def rows(self, component: str) -> slice:
        floors = len(self.masses) // len(self.components)
        first = self.components.index(component) * floors
        return slice(first, first + floors)

    def sway_frequencies(self, along: Axis) -> Array:
        """Circular frequencies with the floors held to one axis: those of the 2D model."""
        rows = self.rows(along)
        return _solve(self.stiffness[rows, rows], self.masses[rows])[0]

    def roof_stiffness(self, along: Axis, pattern: tuple[float, ...]) -> float:
        """Base shear over roof displacement, under floor forces in the given proportions."""
        rows, forces = self.rows(along), np.zeros(len(self.masses))
        forces[rows] = pattern
        return float(sum(pattern) / np.linalg.solve(self.stiffness, forces)[rows][-1])


def analyse(job: ModalJob) -> Result[Modes]:
    system = condense(job.frame)
    frequencies, vectors = _solve(system.stiffness, system.masses)
    shapes, mass_ratios = {}, {}
    for component in system.components:
        shape, masses = vectors[system.rows(component)].T, system.masses[system.rows(component)]
        shapes[component] = tuple(map(tuple, shape.tolist()))
        mass_ratios[component] = tuple(((shape @ masses) ** 2 / masses.sum()).tolist())
    return Result("finished", response=Modes(tuple((2 * np.pi / frequencies).tolist()), shapes, mass_ratios))


def condense(frame: Frame) -> Condensed:
    """Load each floor freedom in turn, and invert the flexibilities."""
    # A hinge that gravity has yielded still vibrates elastically, but would answer a probe with its plastic slope.
    model = under_gravity(frame.without_hinges())
    freedoms = [
        (node, freedom, floor.rotational_inertia if component == "rotation" else floor.mass)
        for component, freedom in model.floor_freedoms.items()
        for node, floor in zip(model.floors, frame.floors, strict=True)
    ]

    def displacements() -> Array:
        return np.array([ops.nodeDisp(node, freedom) for node, freedom, _ in freedoms])

    rest = displacements()
    stepper = load_stepper(model, tolerance=1e-11)
    ops.timeSeries("Constant", LATERAL_PATTERN)
    flexibility = []
    for node, freedom, mass in freedoms:
        ops.pattern("Plain", LATERAL_PATTERN, LATERAL_PATTERN)
        model.load(node, freedom, PROBE * mass)
        if not stepper.advance(1.0):
            raise GravityFailure("not_converged", "No equilibrium was found under a small lateral load.")
        flexibility.append((displacements() - rest) / (PROBE * mass))
        ops.remove("loadPattern", LATERAL_PATTERN)

    stiffness = np.linalg.inv((np.array(flexibility) + np.array(flexibility).T) / 2).astype(np.float64)
    if np.linalg.eigvalsh(stiffness)[0] <= 0:
        raise GravityFailure("collapsed", "The frame buckles sideways under its own weight.")
    scale = np.sqrt(np.diag(stiffness))
    stiffness[np.abs(stiffness) < NOISE * np.outer(scale, scale)] = 0.0
    return Condensed(tuple(model.floor_freedoms), stiffness, np.array([mass for *_, mass in freedoms]))


def _solve(stiffness: Array, masses: Array) -> tuple[Array, Array]:
    """Rising circular frequencies, and shapes with unit modal mass as columns."""
    root = np.sqrt(masses)
    squares, vectors = np.linalg.eigh(stiffness / np.outer(root, root))
    return np.sqrt(squares), vectors / root[:, None]
