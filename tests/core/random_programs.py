"""Random functions, each written in Python, MATLAB and R, with a direct way to work it out.

Nothing here comes from the reader. An expression is a pair: its text in each language, with its
precedence; and a function that gives its value.
"""

import math
import operator
from dataclasses import dataclass

LANGUAGES = ("Python", "MATLAB", "R")
SUM, PRODUCT, SIGN, POWER, ATOM = range(5)
D = 4


@dataclass
class Expression:
    texts: tuple
    value: object
    binds: int = ATOM

    def within(self, binds):
        return [text if self.binds >= binds else f"({text})" for text in self.texts]


def spelt(forms, value, *parts, binds=ATOM, needs=None):
    texts = [
        part.within(need) for part, need in zip(parts, needs or [SUM] * len(parts), strict=True)
    ]
    forms = [forms] * 3 if isinstance(forms, str) else forms
    written = tuple(form.format(*(text[n] for text in texts)) for n, form in enumerate(forms))
    return Expression(written, lambda names: value(*(part.value(names) for part in parts)), binds)


def each(function):
    def apply(*values):
        length = max((len(v) for v in values if isinstance(v, list)), default=None)
        if length is None:
            return function(*values)
        rows = zip(*(v if isinstance(v, list) else [v] * length for v in values), strict=True)
        return [function(*row) for row in rows]

    return apply


def leaf(texts, value):
    return Expression((texts,) * 3 if isinstance(texts, str) else texts, value)


class Writer:
    def __init__(self, dice):
        self.dice = dice
        self.locals = []
        self.counters = []

    def item(self):
        if self.counters and self.dice.random() < 0.7:
            i = self.dice.choice(self.counters)
            return leaf(
                (f"p[{i} - 1]", f"p({i})", f"p[{i}]"), lambda names: names["p"][names[i] - 1]
            )
        j = self.dice.randrange(D)
        last = (f"p[{j - D}]", f"p(end-{D - 1 - j})", f"p[length(p)-{D - 1 - j}]")
        first = (f"p[{j}]", self.dice.choice([f"p({j + 1})", f"p(:,{j + 1})"]), f"p[{j + 1}]")
        return leaf(self.dice.choice([first, first, last]), lambda names: names["p"][j])

    def vector(self, depth):
        """Of D − 1 numbers."""
        dice = self.dice
        if depth > 0 and dice.random() < 0.7:
            return self.compound(depth, self.vector, vectors=True)
        numbers = [dice.choice([-3, -1, 0.5, 2, 7]) for _ in range(D - 1)]
        listed, spaced = (joint.join(map(str, numbers)) for joint in (", ", " "))
        return dice.choice(
            [
                leaf(("p[1:]", "p(2:end)", "p[-1]"), lambda names: names["p"][1:]),
                leaf(("p[:-1]", "p(1:end-1)", f"p[-{D}]"), lambda names: names["p"][:-1]),
                leaf(
                    ("p[::-1][1:]", "p(end-1:-1:1)", "rev(p)[2:length(p)]"),
                    lambda n: n["p"][-2::-1],
                ),
                leaf(
                    ("np.arange(1, len(p))", "(1:numel(p)-1)", "(1:(length(p)-1))"),
                    lambda _: [1, 2, 3],
                ),
                leaf((f"np.array([{listed}])", f"[{spaced}]", f"c({listed})"), lambda _: numbers),
            ]
        )

    def number(self, depth):
        dice = self.dice
        if depth > 0 and dice.random() < 0.2:
            forms, total = dice.choice(
                [
                    (("np.sum({})", "sum({})", "sum({})"), sum),
                    (("sum({})", "sum({}, 2)", "sum({})"), sum),
                    (("np.prod({})", "prod({})", "prod({})"), math.prod),
                    (("np.max({}, 0)", "max({}, [], 2)", "max({})"), max),
                    (("min({})", "min({})", "min({})"), min),
                    (("({}).mean()", "mean({})", "mean({})"), lambda v: sum(v) / len(v)),
                    (
                        ("np.cumsum({})[1]", "cumsum({})*[0; 1; 0]", "cumsum({})[2]"),
                        lambda v: v[0] + v[1],
                    ),
                    (
                        ("({0}) @ ({0})", "({0})*({0})'", "drop(({0}) %*% ({0}))"),
                        lambda v: math.hypot(*v) ** 2,
                    ),
                ]
            )
            return spelt(forms, total, self.vector(depth - 1), binds=PRODUCT)
        if depth > 0 and dice.random() < 0.75:
            return self.compound(depth, self.number, vectors=False)
        if dice.random() < 0.3:
            constant = dice.choice([1, 2, 3, 0.25, 1.5])
            return leaf(str(constant), lambda _: constant)
        if (known := self.locals + self.counters) and dice.random() < 0.5:
            name = dice.choice(known)
            return leaf(name, lambda names: names[name])
        return self.item()

    def compound(self, depth, make, vectors):
        dice, dot = self.dice, "." if vectors or self.dice.random() < 0.3 else ""
        a, b = make(depth - 1), dice.choice([make, self.number])(depth - 1)
        gap = dice.choice(["", " "])
        sign, function = dice.choice([("+", operator.add), ("-", operator.sub)])
        options = [
            (
                f"{{}}{gap}{sign}{gap}{{}}",
                function,
                (a, b),
                SUM,
                (SUM, POWER if not gap else PRODUCT),
            ),
            (
                ("{}*{}", f"{{}}{dot}*{{}}", "{} * {}"),
                operator.mul,
                (a, b),
                PRODUCT,
                (PRODUCT, SIGN),
            ),
            (
                ("{}/(1 + {}**2)", f"{{}}{dot}/(1 + {{}}{dot}^2)", "{}/(1 + {}^2)"),
                lambda x, y: x / (1 + y * y),
                (a, b),
                PRODUCT,
                (PRODUCT, ATOM),
            ),
            ("-{}", operator.neg, (a,), SIGN, (POWER,)),
            (("{}**2", f"{{}}{dot}^2", "{}^2"), lambda x: x * x, (a,), POWER, (ATOM,)),
            (
                ("(2**-np.cos({}))**3", f"2{dot}^-cos({{}}){dot}^3", "(2^-cos({}))^3"),
                lambda x: (2 ** -math.cos(x)) ** 3,
                (a,),
                POWER,
                None,
            ),
            (
                ("2**np.sin({})**2", f"2{dot}^(sin({{}}){dot}^2)", "2^sin({})^2"),
                lambda x: 2 ** math.sin(x) ** 2,
                (a,),
                POWER,
                None,
            ),
            (("np.abs({})", "abs({})", "abs({})"), abs, (a,), ATOM, None),
            (("np.tanh({})", "tanh({})", "tanh({})"), math.tanh, (a,), ATOM, None),
            (("np.maximum({}, {})", "max({}, {})", "pmax({}, {})"), max, (a, b), ATOM, None),
            (
                ("{} % 1.37", "mod({}, 1.37)", "{} %% 1.37"),
                lambda x: x % 1.37,
                (a,),
                PRODUCT,
                (SIGN,),
            ),
            (
                (
                    "np.where({0} > 0.11, {0}, {1})",
                    "(({0} > 0.11).*({0}) + ~({0} > 0.11).*({1}))",
                    "ifelse({0} > 0.11, {0}, {1})",
                ),
                lambda x, y: x if x > 0.11 else y,
                (a, b),
                ATOM,
                None,
            ),
        ]
        forms, function, parts, binds, needs = dice.choice([options[0], *options])
        return spelt(forms, each(function), *parts, binds=binds, needs=needs)

    def test(self):
        sign, holds = self.dice.choice([("<", operator.lt), (">=", operator.ge)])
        one = spelt(
            f"{{}} {sign} 0.123 + {{}}",
            lambda a, b: holds(a, 0.123 + b),
            self.number(1),
            self.item(),
        )
        if self.dice.random() < 0.7:
            return one
        forms, joined = self.dice.choice(
            [
                (("{} and ({})", "{} && ({})", "{} && ({})"), lambda a, b: a and b),
                (("{} or not ({})", "{} || ~({})", "{} || !({})"), lambda a, b: a or not b),
            ]
        )
        return spelt(forms, joined, one, self.test())

    def block(self, depth):
        """Its lines in each language, and a function that runs it and says how it was left."""
        statements = [self.statement(depth) for _ in range(self.dice.randint(1, 3))]

        def run(names):
            return next(filter(None, (step(names) for _, step in statements)), None)

        return [
            [f"  {line}" for lines, _ in statements for line in lines[n]] for n in range(3)
        ], run

    def statement(self, depth):
        dice, roll = self.dice, self.dice.random()
        if depth and roll < 0.25 and len(self.counters) < 2:
            return self.loop(depth)
        if depth and roll < 0.55:
            return self.branch(depth)
        name, value = dice.choice(self.locals), self.number(2)
        if roll > 0.9:
            j = dice.randrange(D)
            forms = (f"p[{j}] = {{}}", f"p({j + 1}) = {{}};", f"p[{j + 1}] <- {{}}")
            return self.lines(forms, value), lambda names: names["p"].__setitem__(
                j, value.value(names)
            )
        if dice.random() < 0.6:
            forms = (
                f"{name} += {{}}",
                f"{name} = {name} + ({{}}); % it's a sum",
                f"{name} = {name} +\n ({{}})",
            )
            return self.lines(forms, value), lambda n: n.update({name: n[name] + value.value(n)})
        forms = (f"{name} = {{}}", f"{name} = ...\n {{}};", f"{name} <- {{}}  # set")
        return self.lines(forms, value), lambda names: names.update({name: value.value(names)})

    def lines(self, forms, value):
        return [[form.format(text)] for form, text in zip(forms, value.texts, strict=True)]

    def loop(self, depth):
        i, first = "qk"[len(self.counters)], self.dice.randint(1, 3)
        self.counters.append(i)
        (python, matlab, r), body = self.block(depth - 1)
        self.counters.pop()

        def run(names):
            for names[i] in range(first, D + 1):
                left = body(names)
                if left in ("break", "return"):
                    return left if left == "return" else None
            return None

        return [
            [f"for {i} in range({first}, len(p) + 1):", *python],
            [f"for {i} = {first}:length(p)", *matlab, "end"],
            [f"for ({i} in {first}:length(p)) {{", *r, "}"],
        ], run

    def branch(self, depth):
        test, ((python, matlab, r), then) = self.test(), self.block(depth - 1)
        leave = self.dice.choice(
            [None, None, "return", *["break", "continue"] * bool(self.counters)]
        )
        if leave:
            words = {
                "return": ("return s", "y = s; return", "return(s)"),
                "continue": (leave, leave, "next"),
            }
            for lines, word in zip((python, matlab, r), words.get(leave, [leave] * 3), strict=True):
                lines.append(f"  {word}")
        otherwise = None
        if self.dice.random() < 0.5:
            others, otherwise = self.block(depth - 1)
            python, matlab = [*python, "else:", *others[0]], [*matlab, "else", *others[1]]
            r = [*r, "} else {", *others[2]]

        def run(names):
            if test.value(names):
                return then(names) or leave
            return otherwise and otherwise(names)

        return [
            [f"if {test.texts[0]}:", *python],
            [f"if {test.texts[1]}", *matlab, "end"],
            [f"if ({test.texts[2]}) {{", *r, "}"],
        ], run


def random_function(dice):
    """Its text by language, and the function itself."""
    writer = Writer(dice)
    writer.locals = ["s", "total_2"]
    (python, matlab, r), run = writer.block(3)
    result = writer.number(2)
    texts = (
        [
            "import numpy as np",
            "def own(p, total_2=1.5):",
            "  s = 0",
            *python,
            f"  return s + ({result.texts[0]})",
        ],
        [
            "function y = own(p)",
            "s = 0; total_2 = 1.5;",
            *matlab,
            f"y = s + ({result.texts[1]});",
            "end",
        ],
        ["own <- function(p, total_2 = 1.5) {", "s <- 0", *r, f"s + ({result.texts[2]})", "}"],
    )

    def function(x):
        names = {"p": list(x), "s": 0, "total_2": 1.5}
        return names["s"] if run(names) == "return" else names["s"] + result.value(names)

    return dict(zip(LANGUAGES, map("\n".join, texts), strict=True)), function
