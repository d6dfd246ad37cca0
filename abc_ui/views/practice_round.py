"""One round of practice: a question at a time, then the score."""

import streamlit as st

from abc_core.practice.questions import SKILLS
from abc_ui.exports.document import Cell, Document, Table, draw
from abc_ui.exports.text import as_csv
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import fields, player, rounds, widgets
from abc_ui.views.rounds import Round

_MOST_BUTTONS = 11


def show(now: Round) -> None:
    if now.at >= len(now.exercises):
        _score(now)
        return
    left, right = st.columns([3, 7], gap="medium")
    with left:
        _ask(now)
    question = now.question
    following = now.exercises[now.at + 1 : now.at + 2]
    place = (now.exercises[now.at].setup, question.step, question.line)
    shares_a_line = any((e.setup, e.question.step, e.question.line) == place for e in following)
    with right:
        hidden = not now.settled or shares_a_line
        player.still(place[0], {"step": question.step, "line": question.line, "asking": hidden})


def _ask(now: Round) -> None:
    question, wrong = now.question, len(now.answers.get(now.at, []))
    st.caption(f"Question {now.at + 1} of {len(now.exercises)} · {SKILLS[question.skill][0]}")
    st.markdown(f"**{plain(question.prompt)}**")
    with st.container(key="givens"):
        if question.givens:
            st.markdown(plain(question.givens))
    with st.container(key="answer"):
        if now.settled:
            st.button(
                "Next", type="primary", width="stretch", on_click=now.go_to, args=(now.at + 1,)
            )
        else:
            _answer_fields(now)
    if now.refusal:
        st.info(plain(now.refusal))
    elif now.at in now.solved:
        st.success(f"Right: {plain(now.answers[now.at][-1])}")
    elif wrong:
        st.error(f"{plain(now.answers[now.at][-1])} is not right. {plain(now.cause)}")
    if now.at in now.shown:
        st.code(question.working, language=None, wrap_lines=True)
    elif not now.settled and wrong >= (2 if now.cause else 1):
        st.info(f"Hint: {plain(SKILLS[question.skill][1])}")
    with st.container(horizontal=True):
        if not now.settled:
            st.button("Show the working", type="tertiary", on_click=now.give_up)
        st.button("Finish", type="tertiary", on_click=now.go_to, args=(len(now.exercises),))
    widgets.focus(".st-key-answer", (id(now), now.at, now.settled))


def _answer_fields(now: Round) -> None:
    choices, key = list(now.question.choices), f"answer-{now.at}"
    if 0 < len(choices) <= _MOST_BUTTONS:
        with st.container(horizontal=True):
            for choice in choices:
                st.button(choice, on_click=now.answer, args=(choice,))
        return
    with st.form(f"{key}-form", border=False):
        if choices:
            st.selectbox("Your answer", choices, key=key)
        else:
            st.text_input(
                "Your answer",
                fields.get(key, ""),  # typed before a reload
                key=key,
                autocomplete="off",
                label_visibility="collapsed",
            )
        st.form_submit_button(
            "Check",
            type="primary",
            width="stretch",
            on_click=lambda: now.answer(st.session_state[key]),
        )


def _score(now: Round) -> None:
    scores = now.scores()
    header = ["skill", "right at the first try", "tried"]
    table = Table(
        "Your score", header, [[Cell(SKILLS[s][0]), *map(draw, n)] for s, n in scores.items()]
    )
    widgets.table(table)
    answers = Table("Your answers", ["question", "answers", "working"])
    for n in sorted({*now.answers, *now.shown}):
        question = now.exercises[n].question
        answers.rows.append(
            [Cell(question.prompt), Cell("; ".join(now.answers.get(n, []))), Cell(question.working)]
        )
    weak = [skill for skill, (right, tried) in scores.items() if right < 0.8 * tried]
    if weak:
        st.markdown(f"Worth more practice: {', '.join(SKILLS[skill][0] for skill in weak)}.")
    with st.container(horizontal=True):
        if weak and st.button("Fresh questions on these", type="primary"):
            rounds.begin_drill(weak)
            st.rerun()
        report = as_csv(Document("ABC Lab practice", [table, answers])).encode("utf-8-sig")
        st.download_button("Download the score", report, "practice.csv", on_click="ignore")
        st.button("Choose something else", on_click=rounds.end)
