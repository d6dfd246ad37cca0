"""Rule sets and typed equations in the Setup form's draft."""

import pytest

from abc_core import links
from abc_core.experiments.entrants import read_entrant
from abc_core.rules import RULE_SETS, RULES
from abc_ui.describe import RULE_LABELS
from abc_ui.exports.results import definition
from abc_ui.site import example
from abc_ui.views.opening import desk_for
from abc_ui.views.setup_draft import SetupDraft
from tests.helpers import named, typed

YARPIZ, KOTECHA = "Yarpiz's MATLAB code", "Kotecha's lecture"
BEST_1 = "best + phi*(x_r1 - x_r2)"


def draft_of(setup, lent=True):
    return SetupDraft(desk_for(setup, lent))


def brought(draft):
    setup = draft.settle().setup
    return draft.matching_rule_set(), setup.limit, setup.equations.get("fitness")


def test_every_rule_has_a_label_and_every_set_is_recognised():
    assert RULE_LABELS.keys() == RULES.keys()
    for name in ["", *RULE_SETS]:
        draft = draft_of(example("quadratic"))
        draft.choose_rule_set(name)
        opened = draft_of(links.unpack(links.pack(draft.settle().setup)), lent=False)
        assert draft.matching_rule_set() == opened.matching_rule_set() == name


def test_a_set_lends_its_fitness_and_limit_until_another_is_chosen():
    draft = draft_of(example("quadratic"))
    draft.choose_rule_set(YARPIZ)
    assert brought(draft) == (YARPIZ, 6, "exp(-f/mean)")
    draft.set("sources", 10)
    draft.set("counter", "reset")
    assert brought(draft) == (None, 12, "exp(-f/mean)")
    draft.choose_rule_set(KOTECHA)
    assert brought(draft) == (KOTECHA, example("quadratic").limit, None)


@pytest.mark.parametrize("lent", [True, False])
def test_so_does_a_set_that_was_opened(lent):
    draft = draft_of(named(rules=YARPIZ), lent)
    draft.set("sources", 5)
    assert brought(draft) == (YARPIZ, 6, "exp(-f/mean)")
    draft.choose_rule_set("")
    assert brought(draft) == ("", 10, None)


def test_a_set_replaces_nothing_that_was_typed():
    draft = draft_of(named())
    draft.set("limit", 7)
    draft.set("fitness-formula", "1/f")
    for name in (YARPIZ, KOTECHA):
        draft.choose_rule_set(name)
        assert brought(draft) == (name, 7, "1/f")


def test_a_typed_fitness_is_the_visitors_even_if_a_set_has_the_same():
    draft = draft_of(named())
    draft.set("fitness-formula", "exp(-f/mean)")
    for name in (YARPIZ, ""):
        draft.choose_rule_set(name)
    assert brought(draft) == ("", 40, "exp(-f/mean)")


def test_typed_equations_wait_while_another_algorithm_runs():
    draft = draft_of(named(equations={"move": BEST_1}), lent=False)
    draft.choose_rule_set(YARPIZ)
    draft.set("algorithm", "gabc")
    assert draft.settle().setup.equations == {}
    draft.set("algorithm", "abc")
    assert draft.settle().setup.equations == {"move": BEST_1, "fitness": "exp(-f/mean)"}


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("move", "x + foo", "foo"),
        ("move", BEST_1, "takes 3 sources"),
        ("onlooker_move", BEST_1, "takes 3 sources"),
        ("fitness", "mean - f", "greedy"),
    ],
)
def test_an_error_names_its_box(key, text, words):
    draft = draft_of(named(sources=2, rules=KOTECHA))
    draft.set(f"{key}-formula", text)
    error = draft.settle().error
    assert (error.field, words in str(error)) == (key, True)


def test_compare_spells_out_the_set_that_it_is_sent():
    words = definition(read_entrant({"rules": YARPIZ}))
    assert all(
        part in words for part in ("exp(−f/mean)", YARPIZ, "leaves the counter", "is 0.6·N·D")
    )


def test_a_link_to_a_changed_set_still_lends_its_fitness_and_limit():
    changed = named(rules=YARPIZ)
    draft = draft_of(changed.changed(rules={**changed.rules, "counter": "reset"}), lent=False)
    draft.set("sources", 10)
    assert draft.settle().setup.limit == 12
    draft.choose_rule_set(KOTECHA)
    assert draft.settle().setup.equations == {}


def test_each_phi_stays_with_its_variable():
    given = {"rules": {"move": "own-phi"}, "draws": [{"phi": [0.25, -0.5]}]}
    desk = desk_for(typed("f(r, h) = r^2 + h", **given), lent=False)
    SetupDraft(desk).problem.set("formula", "r^2 + 2h")
    assert SetupDraft(desk).settle().setup.draws == ({"phi": (-0.5, 0.25)},)
