"""A whole problem in its parts, each still text: a goal, a function, definitions and conditions."""

from dataclasses import dataclass, field

from abc_core.formula.source import Context, Source


@dataclass
class Definition:
    name: str
    source: Source
    parameters: list[str] | None = None  # g(t) = …
    index: str | None = None  # u_i = …
    whole: Source | None = None  # with its left side
    optional: bool = False  # the function's own name, which a constraint may use


@dataclass
class Condition:
    source: Source
    whole: bool = False  # its text is a variable, which takes whole numbers only
    over: tuple[str, str, str] | None = None  # an index, and its first and last values


@dataclass
class Statement:
    context: Context
    goal: str | None = None
    goal_may_be_max: bool = False  # max(…) is a function instead, if x is a list
    objective: Source | None = None
    definitions: dict[str, Definition] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
    bounded: list[str] = field(default_factory=list)  # the names that a domain is given for
    count: int | None = None  # of variables, where the text says it outright

    def set_goal(self, goal: str | None, source: Source) -> None:
        if goal and self.goal not in (None, goal):
            raise source.error("The text says both minimise and maximise. Keep one.", 0)
        self.goal = goal or self.goal
