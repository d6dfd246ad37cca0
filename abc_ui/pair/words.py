"""What differs between two runs, what is the same, and what was left out."""

from abc_core.rules import RULE_SETS, RULES
from abc_core.setup import Setup
from abc_core.words import listed
from abc_ui import describe
from abc_ui.landscape import free_variables
from abc_ui.pair.choice import Choice
from abc_ui.pair.settings import SETTINGS

_COLONIES = {"pso": "particles", "aco": "ants, and as many points in its archive"}


def summary(choice: Choice, runs: list[Setup]) -> str:
    a, b = runs
    bees = a.variant.has_bees and b.variant.has_bees
    same = {
        "algorithm": a.variant.title,
        "sources": f"{a.sources} sources" if bees else f"a population of {a.sources}",
        "limit": f"limit {a.limit}" if bees else "",
        "seed": f"seed {a.seed}",
        "start": "the same start"
        * (choice.setting != "sources" and (a.seed == b.seed or bool(a.start))),
        "budget": f"{a.evaluations:,} evaluations",
    }
    if choice.setting == "equation":
        del same["algorithm"]
    shared = listed(words for key, words in same.items() if words and key != choice.setting)
    if a == b:
        return f"Nothing differs, so change a value. Both have {shared}."
    title = SETTINGS[choice.setting].title
    return f"Only “{title}” differs. Both have {shared}. One seed proves little."


def notes(setup: Setup, choice: Choice, runs: list[Setup]) -> list[str]:
    return [*_differences(choice, runs), *_left_out(setup, choice, runs)]


def caution(choice: Choice, runs: list[Setup]) -> str:
    """If the setting cannot matter here, or the pictures show only a part."""
    if all(choice.setting in describe.idle_rules(run) for run in runs):
        return f"It makes no difference to {runs[0].variant.title} with this setup."
    if (count := len(free_variables(runs[0].problem))) > 2:
        return f"Each picture shows 2 of the {count} variables, in a slice through its best point."
    return ""


def _differences(choice: Choice, runs: list[Setup]) -> list[str]:
    labels = [SETTINGS[choice.setting].label_of(text) for text in choice.values]
    found = []
    for label, run, other in zip(labels, runs, reversed(runs), strict=True):
        rules = [
            RULES[rule][value] for rule, value in run.rules.items() if value != other.rules[rule]
        ]
        rules += [f"fit = {run.fitness.written()}"] if run.fitness and not other.fitness else []
        if choice.setting == "algorithm":
            found.append(f"{label}: {run.variant.idea}")
        if run.algorithm in _COLONIES:
            found.append(
                f"{label} has {run.sources} {_COLONIES[run.algorithm]}. The limit, the onlookers "
                "and every rule but the repair at a bound make no difference to it."
            )
        elif rules and other.variant.has_bees:
            found.append(f"{label}: {'; '.join(rules)}.")
        found += describe.traps(run) if run.variant.has_bees else []
    if runs[0].problem.reading.tape.equalities and len({r.variant.epsilon for r in runs}) > 1:
        within = (f"{run.variant.epsilon:g} for {run.variant.title}" for run in runs)
        found.append(f"An equality need only hold to {listed(within)}.")
    if choice.setting == "sources" and runs[0].onlooker_count is None:
        found.append("Each run has as many onlookers as sources.")
    sets = [RULE_SETS.get(text) for text in choice.values if choice.setting == "rules"]
    if any(rule_set and rule_set.limit_share != 1 for rule_set in sets):
        found.append("A rule set's own limit is not used here: both runs have the setup's.")
    return list(dict.fromkeys(found))


def _left_out(setup: Setup, choice: Choice, runs: list[Setup]) -> list[str]:
    unused = {
        "given start": setup.start and not runs[0].start,
        "given draws": setup.draws,
        "stopping rules": setup.tolerance is not None or setup.target is not None,
    }
    found = []
    if names := [name for name, is_unused in unused.items() if is_unused]:
        found.append(f"To be fair to both, the runs leave out the setup's {listed(names)}.")
    if setup.equations and choice.setting == "algorithm":
        own = dict.fromkeys(run.variant.title for run in runs if not run.equations)
        found += [f"{title} has its own equations, and does not use yours." for title in own]
    if not choice.budget.strip() and runs[0].evaluations < setup.evaluations:
        found.append(
            f"The setup takes about {setup.evaluations:,} evaluations. "
            f"Side by side, the limit is {runs[0].evaluations:,}."
        )
    return found
