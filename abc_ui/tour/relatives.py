"""ABC's variants, and the two other swarms that courses teach beside it."""

from abc_core.setup import Setup
from abc_core.variants import BASIC, VARIANTS
from abc_ui.lessons.runs import named
from abc_ui.pair.choice import Choice
from abc_ui.tour import figures, runs
from abc_ui.tour.scene import Clip, Control, Stop, View, each, scene

_OF_BEES = {variant.title: variant for variant in VARIANTS.values() if variant.has_bees}
_TITLES = [title for title in _OF_BEES if title != BASIC.title]
_ONE_RUN = "One run of each proves little. The Compare page runs many."
_CONSTRAINED = "Here constraints forbid all but a sliver. A flower is white until it gets there."
_RACERS = {"abc": 10, "pso": 20, "aco": 20}  # sources, so that their cycles cost about the same
_TRACKS = ["Rastrigin", "Himmelblau", "Rosenbrock", "Ackley", "Schwefel"]


@scene("variants", "Variants")
def variants() -> View:
    rows = [(variant.title, variant.idea, variant.credit) for variant in _OF_BEES.values()]
    return View(
        [
            "Each published variant changes a few parts of basic ABC, and keeps the rest.",
            "The next scene tries them.",
        ],
        Clip(runs.gathering(), [Stop(0)]),
        figure=figures.table(["variant", "idea", "from"], rows),
        pictured=False,
    )


@scene("variant", "Try a variant", Control("variant", "Variant", _TITLES, _TITLES[0]))
def try_a_variant(variant: str) -> View:
    chosen = _OF_BEES[variant]
    problem, budget = ("g06", 2000) if chosen.for_constraints else ("sphere", 600)
    setup = named(problem, sources=10, max_evaluations=budget)
    return View(
        [f"**{chosen.title}** ({chosen.credit}).", chosen.idea],
        runs.pair(setup, Choice("algorithm", chosen.name, BASIC.name)),
        [_CONSTRAINED if chosen.for_constraints else _ONE_RUN],
    )


def _beside_abc(algorithm: str, sources: int) -> Clip:
    setup = named("booth", sources=sources, max_evaluations=25 * sources)
    return runs.pair(setup, Choice("algorithm", BASIC.name, algorithm))


@scene("pso", "Particles keep their speed")
def pso() -> View:
    return View(
        [
            "In **particle swarm optimisation**, PSO, each particle keeps its speed, and is drawn "
            "to the best points seen.",
            "So they gather fast, sometimes too soon.",
        ],
        _beside_abc("pso", 10),
        [f"PSO is from {VARIANTS['pso'].credit}."],
    )


@scene("aco", "Ants follow pheromone")
def aco() -> View:
    return View(
        [
            "In **ant colony optimisation**, ACO, ants choose the edges of a graph with "
            "**P ∝ τᵅ ηᵝ**, where τ is pheromone.",
            "A function has no edges. So **ACO_R** keeps an archive of good points in place of "
            "the pheromone, and samples around them.",
        ],
        _beside_abc("aco", 20),
        [f"ACO_R is from {VARIANTS['aco'].credit}."],
    )


@scene(
    "race",
    "ABC, PSO and ACO race",
    Control("problem", "Race on", _TRACKS, _TRACKS[0]),
    Control("seed", "Seed", range(1000), 0),
    cues=each("problem", "Schwefel"),
)
def race(problem: str, seed: int) -> View:
    def racer(algorithm: str) -> Setup:
        setup = named(problem.lower(), sources=_RACERS[algorithm], max_evaluations=800, seed=seed)
        return setup.changed(algorithm=algorithm)

    return View(
        [
            "A cycle costs each method a different amount, so a fair race counts "
            "**evaluations** of f.",
            f"It opens after {_RACERS['pso']}: PSO and ACO have placed their points, and ABC's "
            f"{_RACERS['abc']} sources have each tried a move.",
        ],
        runs.side_by_side({algorithm.upper(): racer(algorithm) for algorithm in _RACERS}),
        [_ONE_RUN],
    )
