"""What the visitor asks for, as they typed it. With a setup, it makes two runs."""

from dataclasses import astuple, dataclass

from abc_core import limits, links
from abc_core.errors import SetupError, within
from abc_core.reading.files import read_json
from abc_core.recording.trace import require_replayable
from abc_core.setup import SMALLER, Setup
from abc_core.words import well_formed
from abc_ui.pair.settings import SETTINGS, whole_number

SIDES = ("First run", "Second run")
_LEAST_CYCLES = 20  # a lecture's one or two would show no difference
_NO_PAIR = "This link's pair is damaged, or is from a newer release. Ask for the link again."


@dataclass(frozen=True)
class Choice:
    setting: str = "limit"
    first: str = "5"
    second: str = "100"
    budget: str = ""  # if empty, it follows the setup

    @classmethod
    def read(cls, data: object) -> "Choice":
        """Only the shape is checked: a wrong value is kept, to be corrected."""
        texts = data if isinstance(data, list) and len(data) == 4 else [None]
        if not all(isinstance(text, str) for text in texts) or texts[0] not in SETTINGS:
            raise SetupError(_NO_PAIR)
        longest = limits.EQUATION_CHARACTERS + 1  # so that it is still refused
        return cls(*(well_formed(str(text)[:longest]) for text in texts))

    @classmethod
    def unpack(cls, token: str) -> "Choice":
        limits.require(len(token), limits.LINK_CHARACTERS, "Characters in the link", "Ask again.")
        text = links.text_of(token)
        try:
            return cls.read(read_json(text))
        except SetupError:
            raise SetupError(_NO_PAIR) from None

    @classmethod
    def usual(cls, setting: str, setup: Setup, budget: str = "") -> "Choice":
        first, second = SETTINGS[setting].usual(setup)
        return cls(setting, str(first), str(second), budget)

    @property
    def values(self) -> tuple[str, str]:
        return self.first, self.second

    def to_list(self) -> list[str]:
        return list(astuple(self))

    def pack(self) -> str:
        return links.token_of(self.to_list())


def runs_of(setup: Setup, choice: Choice) -> list[Setup]:
    """Both end at the same number of evaluations, and by no other rule."""
    setting = SETTINGS[choice.setting]
    unruled = dict.fromkeys(("max_evaluations", "tolerance", "patience", "target", "draws"))
    if choice.setting == "sources":
        unruled["start"] = None
    plain = setup.changed(title="", cycles=1, **unruled)
    sides = []
    for name, text in zip(SIDES, choice.values, strict=True):
        with within(name):
            sides.append(plain.changed(**setting.changes(plain, setting.read(text))))
            require_replayable(sides[-1])
    budget = _budget(setup, sides, choice.budget)
    return [side.changed(cycles=None, max_evaluations=budget) for side in sides]


def most_evaluations(setup: Setup) -> int:
    return min(limits.PAIR_EVALUATIONS, limits.PAIR_WORK // setup.operations)


def require_showable(setup: Setup) -> None:
    require_replayable(setup)
    limits.require(setup.evaluations, most_evaluations(setup), "Evaluations side by side", SMALLER)


def _budget(setup: Setup, sides: list[Setup], text: str) -> int:
    least, most = max(side.sources for side in sides), min(map(most_evaluations, sides))
    if not text.strip():
        stated = setup.evaluations == setup.max_evaluations and setup.evaluations > least
        enough = 0 if stated else _LEAST_CYCLES * max(side.bees for side in sides)
        return min(most, max(setup.evaluations, enough))
    budget = whole_number(text, "Evaluations")
    limits.require(budget, most, "Evaluations side by side", "Ask for fewer, or use Compare.")
    if budget <= least:
        raise SetupError(f"The start alone takes {least} evaluations. Ask for more than that.")
    return budget
