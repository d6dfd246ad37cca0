"""One frame for each event: its words, its marks, and what it changed in the table."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from abc_core.draws import in_columns
from abc_core.numbers import defined, lowered, short, show, to_copy
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording.board import repair_word
from abc_core.wording.pseudocode import running_line
from abc_core.wording.sentences import sentence
from abc_core.wording.story import story, summary
from abc_core.wording.working import sound_probabilities, working
from abc_ui.player.reach import reach

Cells = dict[str, tuple[str, float | None] | None]  # by column: the text and the number, or blank


def window(
    setup: Setup, colony: Sequence[e.Source], best: e.Source, events: Sequence[e.Event]
) -> dict[str, Any]:
    """The table as it stood, then frames that carry only changes."""
    if events and isinstance(events[0], e.Start):  # nothing came before it
        colony, best = events[0].colony, events[0].best
    opening = {"rows": [_cells(setup, source) for source in colony], "best": _cells(setup, best)}
    return opening | {"frames": list(frames(setup, colony, best, events))}


def frames(
    setup: Setup, colony: Sequence[e.Source], best: e.Source, events: Sequence[e.Event]
) -> Iterator[dict[str, Any]]:
    """Of whole cycles, before which the table held this colony and best."""
    sources, sums = list(colony), _sums(setup, best, events)
    for event in events:
        frame = _frame(setup, event) | ({"sums": sums[event.step]} if event.step in sums else {})
        changes: dict[int, Cells] = {}
        for i, source in enumerate(event.colony):
            if source is not sources[i] and (cells := _cells(setup, source, sources[i])):
                changes[i], sources[i] = cells, source
        if isinstance(event, e.Probabilities):
            for i, cells in enumerate(_probabilities(setup, event)):
                changes[i] = changes.get(i, {}) | cells
        if isinstance(event, e.Scout):  # nobody has danced for the new source
            changes[event.source] = changes.get(event.source, {}) | {"p": None, "sound": None}
        if event.best is not best:
            frame["best"] = _cells(setup, event.best)
        best = event.best
        yield frame | {"changes": changes}


def _sums(setup: Setup, best: e.Source, events: Sequence[e.Event]) -> dict[int, dict[str, Any]]:
    """By its last step, the words that sum up each phase and each cycle."""
    sums: dict[int, dict[str, Any]] = {}
    flown = (event for event in events if not isinstance(event, e.Start | e.Stop))
    for cycle in (list(group) for _, group in groupby(flown, lambda event: event.cycle)):
        phases = [list(group) for _, group in groupby(cycle, lambda event: _phase(setup, event))]
        for span, stretch in [("cycle", cycle), *(("phase", phase) for phase in phases)]:
            say, told = (summary(stretch, best, noun) for noun in ("source", "flower"))
            if say and len(stretch) > 1:
                words = {"since": stretch[0].step, "say": say, "story": told}
                sums.setdefault(stretch[-1].step, {})[span] = words
        best = cycle[-1].best
    return sums


def _cell(value: float) -> tuple[str, float | None]:
    return show(value), defined(value)


def _cells(setup: Setup, source: e.Source, before: e.Source | None = None) -> Cells:
    """All of a source's cells, or those that differ from before."""
    cells: Cells = {
        str(j): _cell(x) for j, x in enumerate(source.x) if before is None or x != before.x[j]
    }
    for name in ("f", "fit", "violation") if setup.problem.constraints else ("f", "fit"):
        if before is None or defined(getattr(source, name)) != defined(getattr(before, name)):
            waits = name == "fit" and setup.fit_waits_for_the_dance
            cells[name] = None if waits else _cell(getattr(source, name))
    if before is None or source.trials != before.trials:
        cells["trials"] = (str(source.trials), source.trials)
    for j, heat in enumerate(source.heat):
        if before is None or heat != before.heat[j]:
            cells[f"heat{j}"] = (f"{heat:.2f}", round(heat, 3))
    return cells


def _probabilities(setup: Setup, event: e.Probabilities) -> list[Cells]:
    cells: list[Cells] = [{"p": _cell(p)} for p in event.p]
    if setup.fit_waits_for_the_dance:  # then fit, like p, belongs to this dance alone
        for row, source in zip(cells, event.colony, strict=True):
            row["fit"] = _cell(source.fit)
    if setup.favours_the_worst:
        for row, p in zip(cells, sound_probabilities(setup, event), strict=True):
            row["sound"] = _cell(p)
    return cells


def _frame(setup: Setup, event: e.Event) -> dict[str, Any]:
    lines = [
        {
            "name": line.name,
            "ask": line.ask,
            "pieces": line.pieces,
            "joins": line.joins,
            "code": running_line(event, line.name),
        }
        for line in working(setup, event)
    ]
    frame = {"step": event.step, "cycle": event.cycle, "phase": _phase(setup, event)}
    frame |= {
        "lines": lines,
        "evaluations": event.evaluations,
        "say": sentence(setup, event),
        "story": story(setup, event),
        "marks": marks(setup, event),
    }
    if setup.problem.reading.tape.equalities:
        frame["epsilon"] = show(event.epsilon)
    if isinstance(event, e.Move) and event.draws:
        frame["whatIf"] = {"row": event.row, "draws": in_columns(event.as_row)}
    if isinstance(event, e.Stop):
        best = list(zip(setup.problem.names, event.best.x, strict=True))
        frame["result"] = {
            "shown": [f"{lowered(name)} = {short(value)}" for name, value in best],
            "toCopy": "".join(f"{name} = {to_copy(value)}\n" for name, value in best),
        }
    return frame


def _phase(setup: Setup, event: e.Event) -> str:
    """Its place in the heading's `phases`."""
    last = isinstance(event, e.Tightened) or (isinstance(event, e.Memorise) and event.again)
    return "memorise-again" if last and setup.switches.scouts_first else event.phase


def marks(setup: Setup, event: e.Event) -> dict[str, Any]:
    """What a picture of the event shows. A point is given as its change from the bee's source."""
    if isinstance(event, e.Memorise):
        return {"bee": event.source}
    if isinstance(event, e.Passed):
        return {"onlooker": event.bee, "looks": [(i, round(r, 4)) for i, r in event.first_looks]}
    if isinstance(event, e.Skipped):
        return {"onlooker": event.bee}
    if not isinstance(event, e.Flight):
        return {}
    moved = range(len(event.old.x)) if isinstance(event, e.Scout) else event.terms
    found: dict[str, Any] = {
        "bee": event.source,
        "from": {j: event.old.x[j] for j in moved},
        "fromF": defined(event.old.f),
        "unrepaired": {j: event.unrepaired[j] for j in moved},
        "candidate": {j: event.new.x[j] for j in moved},
        "f": defined(event.new.f),
        "repair": repair_word(setup, event),
        "verdict": "scout",
    }
    if event.undefined:
        del found["unrepaired"], found["candidate"]
    if event.partners:
        found["partners"] = {partner.number: partner.draw.symbol for partner in event.partners}
    if event.guide:
        found["guide"] = event.guide
    if isinstance(event, e.Move):
        found["verdict"] = "accepted" if event.accepted else "rejected"
        found["contestants"] = event.contestants
        if event.phase == "onlooker":
            found["onlooker"] = event.bee
        if event.r is not None and setup.switches.roulette:
            found["needle"] = event.r
        elif event.r is not None:
            found["looks"] = [(event.source, event.r)]
        found |= reach(event)
    return found
