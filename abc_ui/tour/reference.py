"""To look things up in: the engine's own source, and the lectures' notation."""

import inspect
import textwrap

from abc_core.rules import RULE_SETS
from abc_core.setup import Setup
from abc_core.wording.pseudocode import pseudocode
from abc_ui import describe
from abc_ui.lessons.runs import named
from abc_ui.tour import figures
from abc_ui.tour.scene import Clip, Control, Stop, View, each, scene
from abc_ui.tour.source import PARTS, Function, functions_of

_AS_IN_SETUP, _USUAL = "As in Setup", "The usual rules"
_PART = Control("part", "Show", list(PARTS), next(iter(PARTS)))
_RULES = Control("rules", "Rules", [_AS_IN_SETUP, _USUAL, *RULE_SETS], _AS_IN_SETUP)
_READ_PAST = (
    "`spent` asks whether the evaluations are used up. Read past `hive.given`, by which a table "
    "puts in its own numbers, and `hive.tell` and `announce`, by which the stepper watches."
)

_NOTATION = [
    ("Food sources", "N", "Np", "N/2", "SN"),
    ("Swarm size, in bees", "2N", "S", "N", "colony size"),
    ("Variables", "D", "D", "D", "D"),
    ("A source's variable j", "xᵢ,ⱼ", "Xʲ", "X", "xᵢⱼ"),
    ("The partner's", "xₖ,ⱼ", "Xₚʲ", "Xₚ", "xₖⱼ"),
    ("The candidate's", "vⱼ", "Xʲ new", "X new", "vᵢⱼ"),
    ("Probability", "p", "prob", "p, prob", "P"),
    ("Counter", "trials", "trial", "trial", "trials, tr"),
    ("One round", "cycle", "cycle, iteration", "cycle, iteration", "cycle"),
]


@scene(
    "code",
    "The three phases, in code",
    _PART,
    _RULES,
    cues=each("part", *list(PARTS)[1:]),
    personal=True,
)
def code(part: str, rules: str, yours: Setup) -> View:
    setup, shown = yours, PARTS[part]
    if rules != _AS_IN_SETUP:
        setup = named("quadratic", sources=5, rules=rules if rules in RULE_SETS else {})
    lines = {n: text for n, text in pseudocode(setup) if n in shown.lines or not shown.lines}
    blocks = [_block("\n".join(lines.values()), "" if shown.lines else _READ_PAST, [shown.outline])]
    for name, (about, functions) in functions_of(setup).items():
        if name in lines and (shown.lines or name == "end"):
            blocks.append(_block(lines[name], about, functions))
    in_force = f"{setup.variant.title}: {'; '.join(describe.rules_in_force(setup))}."
    return View(
        [
            "A cycle is the **employed** bees, the **onlookers**, and then a **scout**.",
            "Under the pseudocode is the very code that runs, for the rules that you choose.",
        ],
        Clip(setup, [Stop(0)]),
        figure=figures.code(blocks, in_force),
        pictured=False,
    )


def _block(words: str, about: str, functions: list[Function]) -> tuple[str, str, str]:
    return textwrap.dedent(words), about, "\n".join(map(inspect.getsource, functions))


@scene("notation", "Notation", Control("swarm", "Your sheet's swarm size", range(4, 401), 10))
def notation(swarm: int) -> View:
    setup = named("quadratic", sources=swarm // 2, cycles=20)
    header = ["What", "ABC Lab", "Kotecha's lecture", "Quadratic slides", "Métwalli's notes"]
    return View(
        [
            "The same things go by different names.",
            "Beware of **N**: it may count sources, or bees.",
        ],
        Clip(setup, [Stop(0)]),
        [
            f"That is **{setup.sources} food sources**. With {setup.problem.dimensions} variables, "
            f"the usual limit is **{setup.limit}**."
        ],
        figures.table(header, _NOTATION),
        pictured=False,
    )
