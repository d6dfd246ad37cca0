"""The desk on which a setup opens: which values are lent, and which are the visitor's."""

from abc_core import links
from abc_core.problem import Problem
from abc_core.setup import Setup
from abc_ui.site import example
from abc_ui.views import problem_draft
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.setup_values import EQUATIONS, PLAIN, values_of
from abc_ui.views.work import Desk


def desk_for(setup: Setup, lent: bool) -> Desk:
    """An example lends its values. Those of a file or a link are the visitor's own, apart from
    any that a lecture, the catalogue or a rule set gave it.
    """
    lender = setup if lent else _lecture_behind(setup)
    desk = Desk(links.pack(setup), links.pack(lender) if lender else "")
    if not lender and setup.problem.name:
        desk.example = catalogue_example(setup.problem)
    for name, value in problem_draft.values_of(setup.problem).items():
        draft = SetupDraft(desk)  # afresh, since the formula decides what the others are lent
        if value != draft.problem[name] or (name == "bounds" and value and not desk.example):
            desk.own[draft.problem.key(name)] = value
    wanted = values_of(setup, lent) | dict(setup.rules)
    wanted[EQUATIONS["fitness"]] = setup.equations.get("fitness", "")
    draft = SetupDraft(desk)
    for name in (*wanted, "title"):  # again, since the others decide whether it is lent
        if wanted[name] != draft[name]:
            draft.set(name, wanted[name])
    return desk


def catalogue_example(problem: Problem) -> str:
    """An example that lends this problem and nothing else."""
    settings = {name: PLAIN[name] for name in ("sources", "cycles")}
    return links.pack(Setup.from_dict({"problem": problem, **settings}))


def _lecture_behind(setup: Setup) -> Setup | None:
    for lecture in map(example, ("quadratic", "rastrigin", "himmelblau")):
        marks = (setup.start and setup.start == lecture.start) or setup.title == lecture.title
        if marks and setup.problem.formula == lecture.problem.formula:
            return lecture
    return None
