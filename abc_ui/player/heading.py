"""What the player needs to know once about a run."""

from typing import Any

from abc_core import links
from abc_core.equations.equation import Equation
from abc_core.equations.symbols import PARTNERS, PHI
from abc_core.numbers import defined, lowered
from abc_core.reading.headings import variable_headings
from abc_core.setup import Setup
from abc_core.wording.pseudocode import pseudocode
from abc_ui import describe
from abc_ui.landscape import BANDS, COLOURS, free_variables, spans
from abc_ui.player import what_if
from abc_ui.player.columns import explained

_ROOM = 56  # characters


def cycles_per_window(setup: Setup) -> int:
    """Few, since most runs are changed again before their later cycles are seen."""
    return max(1, 50 // setup.bees)


def usual_view(setup: Setup) -> str:
    """Whoever gives a run its draws has come for the numbers."""
    return "working" if setup.draws else "meadow"


def heading(setup: Setup) -> dict[str, Any]:
    problem, rules = setup.problem, setup.switches
    dances = not rules.tournament and "probability" not in setup.variant.ignores
    has_fit = dances or not setup.fit_waits_for_the_dance
    columns = ["f", *["violation"] * bool(problem.constraints), *["fit"] * has_fit, *["p"] * dances]
    columns += [*["sound"] * (dances and setup.favours_the_worst), "trials"]
    searches = setup.variant.searches
    notes = [*problem.reading.notes, *describe.equation_notes(setup)]
    token = "" if problem.functions else links.pack(setup)
    return {
        "title": setup.title,
        "about": f"{describe.problem_text(problem)} {describe.settings_text(setup)}",
        "seed": None if setup.start else setup.seed,
        "algorithm": "" if setup.variant.takes_equations else setup.variant.title,
        "goal": describe.goal_word(problem),
        "formulas": [_formula(*pair) for pair in describe.formulas(problem)],
        "equations": _equations(setup),
        "names": problem.names,
        "headings": [lowered(name) for name in variable_headings(problem.names)],
        "bounds": problem.bounds,
        "spans": spans(problem),
        "free": free_variables(problem),
        "optima": describe.optima(problem),
        "tape": None if problem.functions else _tape(setup),
        "colours": COLOURS,
        "bands": BANDS,
        "sources": setup.sources,
        "onlookers": setup.onlookers,
        "exhausted": setup.exhausted,
        "cycles": setup.cycles,
        "columns": columns,
        "explained": explained(setup, columns),
        "ofTheDance": ["p", "sound", *["fit"] * setup.fit_waits_for_the_dance],
        "phases": _phases(setup, dances),
        "draws": what_if.fields(setup),
        "partners": [d.symbol for d in PARTNERS if any(d in s.equation.draws for s in searches)],
        "reach": PHI in setup.variant.draws(rules),
        "wheel": dances and rules.roulette,
        "heat": setup.variant.heat_map is not None,
        "pseudocode": [(name, _brief(name, text)) for name, text in pseudocode(setup)],
        "rules": describe.rules_in_force(setup),
        "notes": [setup.variant.idea, *notes, *describe.traps(setup)],
        "trap": _trap(setup),
        "cyclesPerWindow": cycles_per_window(setup),
        "token": token if links.fits(token) else "",
    }


def _formula(latex: str | None, text: str) -> dict[str, Any]:
    return {"text": text, "mathml": describe.mathml(latex)}


def _equations(setup: Setup) -> list[dict[str, Any]]:
    """If any is typed. Each serves some phases, or the dance."""
    found: list[tuple[str, list[str], Equation]] = []
    if setup.equations.keys() - {"fitness"}:
        employed, onlooker = (search.equation for search in setup.variant.searches[:2])
        found = [("Employed", ["employed"], employed), ("Onlookers", ["onlooker"], onlooker)]
        if employed is onlooker:
            found = [("Move", ["employed", "onlooker"], employed)]
    if setup.fitness:
        found.append(("Fitness", ["dance"], setup.fitness))
    return [
        {"label": label, "serves": serves} | _formula(*describe.equation(e, setup.switches.own_phi))
        for label, serves, e in found
    ]


def _phases(setup: Setup, dances: bool) -> list[tuple[str, str]]:
    """Those that a cycle has, in order: each one's name in a frame, and its title."""
    title = "Onlooker" if setup.onlookers else "Dance"
    onlookers = [("onlooker", title)] * bool(setup.onlookers or dances)
    scouts = [("memorise", "Memorise"), ("scout", "Scout")]
    if setup.switches.scouts_first:
        return [("employed", "Employed"), *scouts, *onlookers, ("memorise-again", "Memorise")]
    return [("employed", "Employed"), *onlookers, *scouts]


def _brief(name: str, line: str) -> str:
    """A long equation has no room in the pseudocode, and is typeset above the picture."""
    left, _, right = line.partition(" = ")
    is_equation = name.endswith("-move") or name == "fitness"
    return f"{left} = the typed equation" if is_equation and len(right) > _ROOM else line


def _trap(setup: Setup) -> dict[str, str] | None:
    traps = describe.traps(setup)
    short = (
        "These rules favour the worst source"
        if setup.favours_the_worst
        else "Comparing fit stalls at 1e-16"
    )
    return {"short": short, "long": " ".join(traps)} if traps else None


def _tape(setup: Setup) -> dict[str, Any]:
    """For the backdrop alone, which the browser redraws as the view moves."""
    tape = setup.problem.reading.tape
    return {
        "code": tape.code[: tape.last[0]],
        "operands": tape.operands,
        "registers": [defined(value) for value in tape.registers],
        "inequalities": tape.inequalities,
        "equalities": tape.equalities,
    }
