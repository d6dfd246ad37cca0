"""All that the page shows around the runs, as plain data."""

from typing import Any

from abc_core.errors import SetupError
from abc_core.rules import RULES
from abc_core.setup import Setup
from abc_ui import describe
from abc_ui.pair import words
from abc_ui.pair.choice import SIDES, Choice, runs_of
from abc_ui.pair.ready import READY
from abc_ui.pair.settings import SETTINGS


def form(setup: Setup, choice: Choice) -> dict[str, Any]:
    """If the choice cannot run, there are no sides, and `trouble` says why."""
    setting, problem = SETTINGS[choice.setting], setup.problem
    ready = (name for name, pair in READY.items() if (pair.setup, pair.choice) == (setup, choice))
    latex, text = describe.formulas(problem)[0]
    count = len(problem.constraints)
    fields = {
        "goal": describe.goal_word(problem),
        "formula": {"text": text, "mathml": describe.mathml(latex)},
        "subject": f"with {count} constraint{'s' * (count > 1)}" * bool(count),
        "about": describe.problem_text(problem)[:1000],
        "choice": choice.to_list(),
        "settings": [(key, each.title, key in RULES) for key, each in SETTINGS.items()],
        "fields": [f"{side}: {setting.title}" for side in SIDES],
        "budget": "",
        "options": list(setting.options.items()),
        "counted": setting.counted,
        "ready": list(READY),
        "chosen": next(ready, ""),
    }
    try:
        runs = runs_of(setup, choice)
    except SetupError as error:
        return fields | {
            "sides": [],
            "trouble": str(error),
            "summary": "",
            "notes": [],
            "point": "",
        }
    point = READY[name].point if (name := str(fields["chosen"])) else words.caution(choice, runs)
    return fields | {
        "sides": [
            {"setup": run.to_json(), "label": setting.label_of(value)}
            for run, value in zip(runs, choice.values, strict=True)
        ],
        "trouble": "",
        "budget": f"{runs[0].evaluations:,}",
        "summary": words.summary(choice, runs),
        "point": point,
        "notes": words.notes(setup, choice, runs),
    }
