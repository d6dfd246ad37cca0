"""Learn: how a whole run behaves, and how others do it."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from abc_core.engine import hive as h
from abc_core.numbers import show
from abc_core.setup import Setup
from abc_core.variants import VARIANTS
from abc_ui import figures
from abc_ui.exports.document import Cell, Table
from abc_ui.lessons import runs
from abc_ui.views import widgets

_FLOOR = 1e-12  # a log scale has no 0


def _curves(key: str, setups: dict[str, Setup]) -> None:
    traces = []
    for n, (name, setup) in enumerate(setups.items()):
        history = runs.history(setup)
        best = np.maximum(history[:, h.BEST_F], _FLOOR)
        traces.append(go.Scatter(x=history[:, h.EVALUATIONS], y=best, name=name, line=figures.line(n)))
    widgets.chart(figures.figure(traces, "evaluations", "best f so far", log=True), key)


def limit() -> Setup:
    st.markdown(
        "Each source counts its failed trials in a row. Past the **limit** it is abandoned. "
        "Too small a limit drops good sources before they are refined. Too large a one leaves bees stuck "
        "in a local minimum. The usual choice is sources × variables, here 4 × 2."
    )
    left, right = st.columns([3, 1])
    chosen = left.select_slider("Your limit", [2, 4, 8, 16, 32, 64, 128, 256], 32)
    seed = right.number_input("Seed", 0, 999, 0, key="limit.seed", help="One run proves little. Try several.")
    limits = {"too small: 1": 1, f"yours: {chosen}": chosen, "too large: 10,000": 10_000}
    setups = {name: runs.named("rastrigin", sources=4, cycles=200, limit=n, seed=seed) for name, n in limits.items()}
    _curves("limit", setups)
    scouts = [f"{runs.history(setup)[-1, h.SCOUTS]:.0f}" for setup in setups.values()]
    st.caption(f"Rastrigin's function. Scouts sent, in that order: {', '.join(scouts)}.")
    return setups[f"yours: {chosen}"]


def memory() -> Setup:
    st.markdown(
        "The best source is the hardest to improve, so its counter climbs, and in time a scout drops it. "
        "That is why each cycle **memorises** the best point before the scout flies. "
        "Without that, your answer would be whatever the colony happened to hold at the end."
    )
    setup = runs.named("rastrigin", sources=4, cycles=60, limit=st.slider("Limit", 1, 30, 6), seed=1)
    history = runs.history(setup)
    traces = [go.Scatter(x=history[:, h.CYCLE], y=history[:, h.COLONY_BEST], name="a run that forgets", line=figures.line(1))]
    if st.toggle("Memorise the best", True):
        traces.append(go.Scatter(x=history[:, h.CYCLE], y=history[:, h.BEST_F], name="memorised", line=figures.line(0)))
    widgets.chart(figures.figure(traces, "cycle", "best f", showlegend=True), "memory")
    st.caption(f"At the end the colony holds {show(history[-1, h.COLONY_BEST])}, and the memory {show(history[-1, h.BEST_F])}.")
    return setup


def balance() -> Setup:
    st.markdown(
        "**Exploration** looks in new places: that is the scouts, and the long steps of a spread-out colony. "
        "**Exploitation** refines what is known: that is greedy selection, and the onlookers. On a fixed budget, "
        "more sources explore more and refine less. A single bowl rewards few sources, and a rugged field more."
    )
    left, right = st.columns(2)
    problem = left.radio("Function", ["sphere", "schwefel"], horizontal=True, captions=["one bowl", "rugged"])
    sources = right.select_slider("Your number of sources", [3, 5, 10, 20, 40], 10)
    setups = {
        f"{n} sources": runs.named(problem, 3, sources=n, max_evaluations=2000, limit=200, seed=3)
        for n in (2, sources, 80)
    }
    _curves("balance", setups)
    return setups[f"{sources} sources"]


def variants() -> Setup:
    st.markdown("Each published variant changes a few parts of basic ABC, and keeps the rest.")
    bees = {name: variant for name, variant in VARIANTS.items() if not variant.rival}
    rows = [[Cell(variant.title), Cell(variant.idea), Cell(variant.credit)] for variant in bees.values()]
    widgets.table(Table("", ["variant", "idea", "from"], rows), prose=True)
    name = st.radio("Try one", list(bees)[1:], horizontal=True)
    problem, dimensions = ("g11", 2) if bees[name].employed_move is bees["sm-abc"].employed_move else ("sphere", 5)
    setups = {a: runs.named(problem, dimensions, algorithm=a, sources=10, max_evaluations=3000) for a in ("abc", name)}
    _curves("variants", setups)
    ends = [runs.history(setup)[-1] for setup in setups.values()]
    results = [show(end[h.BEST_F]) + " (infeasible)" * bool(end[h.BEST_VIOLATION]) for end in ends]
    caveat = " A best point may be infeasible on the way, so f can rise." if problem == "g11" else ""
    st.caption(f"One run on {problem}: abc ends at {results[0]}, and {name} at {results[1]}.{caveat} Compare runs many.")
    return setups[name]


def race() -> Setup:
    st.markdown(
        "In **PSO**, particles keep their speed and are drawn to the best points seen, so they gather fast, "
        "sometimes too soon. In **ACO**, ants choose edges of a graph with P ∝ τ^α·η^β, where τ is pheromone. "
        "A function has no edges, so its continuous form, ACO_R, keeps an archive of good points in place of "
        "the pheromone, and samples around them. A cycle costs each method a different amount, so a fair race "
        "counts **evaluations**."
    )
    columns = st.columns([2, 1, 3])
    problem = columns[0].selectbox("Race on", ["rastrigin", "himmelblau", "rosenbrock", "ackley", "schwefel"])
    seed = columns[1].number_input("Seed", 0, 999, 0, key="race.seed")
    spent = columns[2].slider("Evaluations", 20, runs.RACE_LENGTH, 100, 20)
    setup = runs.named(problem, sources=runs.RACERS["abc"], max_evaluations=runs.RACE_LENGTH, seed=seed)

    def racers(evaluations: int) -> list[go.Scatter]:
        traces = []
        for n, name in enumerate(runs.RACERS):
            _, best, places = [stage for stage in runs.race(problem, seed, name) if stage[0] <= evaluations][-1]
            label = f"{name.upper()}: {show(best)}"
            traces.append(go.Scatter(x=places[:, 0], y=places[:, 1], mode="markers", name=label, marker=figures.marker(n, 12)))
        return traces

    made = figures.figure([figures.contour(setup.problem), *racers(spent)], f"after {spent} evaluations", "", height=470)
    made.frames = [
        go.Frame(data=racers(n), traces=[1, 2, 3], layout={"xaxis": {"title": {"text": f"after {n} evaluations"}}})
        for n in range(20, runs.RACE_LENGTH + 1, 20)
    ]
    play = {"label": "▶ Race", "method": "animate", "args": [None, {"frame": {"duration": 250}, "transition": {"duration": 0}}]}
    button = {"type": "buttons", "buttons": [play], "x": 0, "y": -0.08, "xanchor": "left", "bgcolor": "#ffb000", "font": {"color": "#000"}}
    low, high = setup.problem.bounds[0]
    widgets.chart(made.update_layout(updatemenus=[button], xaxis_range=[low, high], yaxis_range=[low, high]), "race", width=640)
    return setup
