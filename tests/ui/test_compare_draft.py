import pytest

from abc_core import SetupError, limits, links
from abc_core.experiments import link
from abc_core.experiments.entrants import Entrant
from abc_ui.site import EXAMPLES, example
from abc_ui.views import compare_form, state
from abc_ui.views.compare_draft import CompareDraft
from abc_ui.views.opening import desk_for
from abc_ui.views.problem_draft import OWN
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.work import Work
from tests.helpers import named


def fresh(**fields):
    work = Work(fields={key.replace("_", "-"): value for key, value in fields.items()})
    work.add(desk_for(example("quadratic"), lent=True))
    return CompareDraft(work)


def own(title, **rules):
    return Entrant(title, {"algorithm": "abc", "rules": rules})


def token(draft):
    return links.token_of(draft.experiment(draft.problem().read()))


def plan(draft):
    return link.plan_of(link.unpack(token(draft)))


def test_a_link_gives_the_same_plan_and_undo_the_form_before():
    sender = fresh(compare_problems=["g06", OWN], compare_swept="limit", compare_values="5, 50")
    sender.edit_problem().set("formula", "max x - y^2 s.t. x + y <= 1")
    sender.add(own("mine", repair="reflect"))
    receiver = fresh(compare_runs=7)
    receiver.add(own("mine", move="all-variables"))
    before = plan(receiver)

    receiver.open(token(sender))
    receiver.open(token(sender))  # as a reload does
    receiver = CompareDraft(Work.loads(receiver.work.dumps()[0]))
    assert (plan(receiver), list(receiver.mine())) == (plan(sender), ["mine", "mine (2)"])
    receiver.set("runs", 9)
    receiver.undo()
    assert plan(receiver) == before
    receiver.undo()
    assert (plan(receiver).runs, plan(receiver).cells) == (9, plan(sender).cells)


def test_a_link_to_a_papers_experiment():
    sender, receiver = fresh(compare_protocol="sm-abc-paper", paper_problems=["g05"]), fresh()
    receiver.open(token(sender))
    assert (plan(receiver), receiver.earlier()) == (plan(sender), [])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"algorithms": [str(EXAMPLES / "quadratic.json")]}, "Unknown algorithm"),
        ({"algorithms": [3]}, "in braces"),
        ({"algorithms": [{}] * 13}, "limit of 12"),
        ({"problems": [{"name": "booth"}, {"name": "g06"}]}, "limit of 1"),
        ({"seed": 4}, "Unknown experiment key"),
        ({"dimensions": "many"}, "must be a finite number"),
        ({"protocol": "eabc-paper", "sources": 4}, "sets its own sources"),
    ],
)
def test_a_bad_link_leaves_the_form_alone(change, message):
    draft = fresh(compare_runs=7)
    with pytest.raises(SetupError, match=message):
        draft.open(links.token_of({"algorithms": ["abc"], "problems": ["booth"]} | change))
    assert draft.store == {"compare-runs": 7}


@pytest.mark.parametrize("junk", [None, 3, "x", [3], [{"rules": 3}], {"a": []}, [[]]])
def test_kept_values_that_no_field_can_hold_give_way(junk):
    names = ("mine", "protocol", "sources", "swept", "example", "own_formula")
    draft = fresh(experiment_earlier=junk, **{f"compare_{name}": junk for name in names})
    assert (draft.mine(), draft.earlier(), draft["protocol"]) == ({}, [], "Your own experiment")
    assert link.plan_of(draft.experiment(None)).total == 180


def test_own_algorithms_keep_titles_apart():
    draft = fresh(compare_algorithms=["abc"])
    added = [own("t", tie="first"), own("t", scouts="all"), own("u", tie="first")]
    assert [draft.add(entrant) for entrant in added] == ["t", "t (2)", "t"]
    draft.rename("t", "gabc")
    draft.rename("t (2)", " ")
    assert plan(draft).algorithms == ["abc", "gabc (2)", "t (2)"]
    draft.remove("gabc (2)")
    assert plan(draft).algorithms == ["abc", "t (2)"]
    draft.undo()
    assert plan(draft).cells["ackley", "gabc (2)"].rules["tie"] == "first"


def test_only_so_many_own_algorithms(monkeypatch):
    monkeypatch.setattr(limits, "OWN_ALGORITHMS", 1)
    draft = fresh()
    draft.add(own("t", tie="first"))
    with pytest.raises(SetupError, match="remove one"):
        draft.add(own("u", scouts="all"))


def test_ones_own_function_follows_setup_and_inherits_nothing_from_a_visit():
    draft = fresh()
    for formula in ("x^2", "abs(x) + y"):
        SetupDraft(draft.work.desk).problem.set("formula", formula)
        draft.work.desk.edited = True
        assert draft.problem().read().formula == formula
    draft.work.add(desk_for(named("g06"), lent=True))
    assert draft.problem().read().formula == "abs(x) + y"

    draft.take_setups_problem()
    assert len(draft.problem().read().constraints) == 2
    draft.edit_problem().set("formula", "x1 + x2")
    typed = draft.problem().read()
    assert (typed.constraints, typed.bounds) == ((), ((-5, 5),) * 2)


def test_an_unedited_own_function_is_the_quadratic_that_kept_forms_mean():
    assert fresh(compare_problems=[OWN]).problem().read() == example("quadratic").problem


def test_one_click_puts_setups_algorithm_beside_abc_and_gabc(monkeypatch):
    draft, pages = fresh(compare_protocol="eabc-paper"), []
    monkeypatch.setattr(state, "visit", lambda: state.Visit(draft.work))
    monkeypatch.setattr(compare_form.st, "switch_page", pages.append)
    first, second = (
        example("quadratic").changed(equations={"move": move})
        for move in ("best + phi*(x_r1 - x_r2)", "x + rand*(best - x)")
    )
    for setup in (first, first, second.changed(title="greedy")):
        compare_form.send_to_compare(setup)
    assert plan(draft).algorithms == ["abc", "gabc", "mine", "greedy"]
    assert plan(draft).cells["ackley", "mine"].equations == first.equations
    assert pages == [compare_form.PAGE] * 3
