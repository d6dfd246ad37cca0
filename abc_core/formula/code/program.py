"""A function's text, and the one term that it comes to for a given number of variables."""

import ast
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from abc_core import limits
from abc_core.formula import work
from abc_core.formula.code import outline
from abc_core.formula.code.callables import default_nodes, output_names
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import means_count
from abc_core.formula.code.statements import Unroller
from abc_core.formula.code.terms import TESTS, Number, Term, number_of, variables_in
from abc_core.formula.code.values import NUMBER, Unknown, Value, array, known, varies
from abc_core.formula.counting import likeliest
from abc_core.formula.functions import function_named
from abc_core.formula.names import Naming
from abc_core.formula.source import FormulaError, error_in
from abc_core.formula.spellings import key_of

Layout = tuple[int, ...] | int  # the shape of one argument, or how many take a variable each

_UNDEFINED = "Left out: what it does about an undefined value. Such a point counts as the worst."
# What a program calls its bounds and its number of variables.
_SETTINGS = {
    "lb": r"lb|lower_?(bounds?)?|x_?min|var_?min",
    "ub": r"ub|upper_?(bounds?)?|x_?max|var_?max",
    "bounds": r"bounds",
    "variables": r"d|dim|dims|dimensions?|n_?vars?|n_?dim",
}


@dataclass
class Unrolled:
    term: Number
    used: set[int]
    naming: Naming
    notes: list[str]


class Program:
    def __init__(self, text: str, dialect: Dialect, headed: bool) -> None:
        self.text = text
        self.dialect = dialect
        with self._located():
            self.statements = outline.flattened(dialect.parse(text))
            self.remarks = dialect.remarks(text)
            found = outline.find_objective(self.statements, dialect)
            if not self.statements or (headed and not found):
                raise CodeError(
                    "No function of the variables is defined here. Give it an argument."
                )
            self.objective = found or outline.as_function(self.statements, dialect)
            self.statements = self.statements if found else []
            self.headed = bool(found)
            root = self.objective.owner or self.objective.node
            others = [s for s in self.statements if s is not self.objective.statement]
            if dialect.calls_index and isinstance(root, ast.Lambda):  # it keeps the values so far
                others = [
                    s for s in others if isinstance(s, ast.FunctionDef) or s.lineno <= root.lineno
                ]
            extra = {argument.arg for argument in self.objective.node.args.args}
            self.mentioned = outline.read_names([self.objective.node])
            # It looks which of its arguments it was given.
            self.optional = bool(self.mentioned & {"nargin", "missing", "exist"})
            free = outline.free_names(root) if others else set()
            self.needed, self.offered = (outline.needed(others, n) for n in (free, free | extra))
            self.longest_list = outline.longest_list([root, *self.offered])
            self.settings, self.setting_lines = self._settings()

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            with np.errstate(all="ignore"):
                yield
        except RecursionError:
            raise FormulaError("The code nests too deeply to be read. Simplify it.") from None
        except CodeError as fault:
            line, column = getattr(fault.node, "lineno", 1), getattr(fault.node, "col_offset", 0)
            lines = self.text.split("\n")[:line]
            at = sum(len(before) + 1 for before in lines[:-1]) + min(column, len(lines[-1]))
            error = error_in(self.text, at, fault.reason, numbered=True)
            error.sizes = fault.sizes
            raise error from None

    def _settings(self) -> tuple[str, list[ast.stmt]]:
        """The bounds and the number of variables that the text sets, as lines of a problem."""
        lines, statements = [], []
        simple = [s for s in self.statements if isinstance(s, ast.Assign)]
        names = sorted({name for statement in simple for name in outline.set_names(statement)})
        for setting, pattern in _SETTINGS.items():
            for name in [name for name in names if re.fullmatch(pattern, name.lower())][:1]:
                wanted = outline.needed(list(simple), {name})
                try:
                    with work.allowing(5_000):
                        unroller = self._begin(wanted, 0)
                        numbers = array(known(unroller.scope.names[name]))
                except (CodeError, KeyError, work.TooLongError):
                    continue
                if line := _as_line(setting, numbers):
                    lines.append(line)
                    statements += wanted
        return "\n".join(lines), statements

    def _begin(self, statements: Sequence[ast.stmt], variables: int) -> Unroller:
        unroller = Unroller(self.dialect, variables)
        work.current.get().noisy = False
        unroller.results.append(lambda: None)
        functions_first = sorted(statements, key=lambda s: not isinstance(s, ast.FunctionDef))
        for statement in functions_first if self.dialect.calls_index else statements:
            try:
                unroller.statement(statement)
            except CodeError as error:
                unroller.scope.names |= dict.fromkeys(outline.set_names(statement), Unknown(error))
        return unroller

    def unroll(self, variables: int) -> Unrolled:
        """Of the ways in which the function may want its arguments, the one that uses the most."""
        results: list[Unrolled] = []
        errors: dict[Layout, FormulaError] = {}
        for layout in self._layouts(variables):
            # Outside MATLAB, x is a matrix only if it cannot be a plain list of any length.
            settled = bool(results) or any(map(_other_sizes, errors.values()))
            if settled and not isinstance(layout, int) and not self.dialect.calls_index:
                continue
            outcome = self._attempt(variables, layout)
            if isinstance(outcome, FormulaError):
                errors[layout] = outcome
            elif len(outcome.used) == variables:
                return outcome
            else:
                results.append(outcome)
        best = max(results, key=lambda result: len(result.used), default=None)
        if best is None:
            ended = [e for n, e in errors.items() if isinstance(n, int) and e.sizes == (1,)]
            furthest = max(ended or errors.values(), key=likeliest)
            if sizes := [n for error in errors.values() for n in error.sizes or ()]:
                furthest.sizes = tuple(sizes)
            raise furthest
        for layout, error in errors.items() if len(best.used) < 2 else ():
            # One variable is no better a reading than a list of another length.
            others = (
                self._attempt(n, layout) for n in sorted(_other_sizes(error) - {variables})[:2]
            )
            if any(isinstance(other, Unrolled) and len(other.used) > 1 for other in others):
                raise error
        return best

    def _attempt(self, variables: int, layout: Layout) -> Unrolled | FormulaError:
        try:
            with self._located():
                return self._unroll(variables, layout)
        except FormulaError as error:
            return error

    @cached_property
    def parameters(self) -> list[str]:
        """Those with no default."""
        arguments = self.objective.node.args
        names = [a.arg for a in (*arguments.posonlyargs, *arguments.args)]
        names = names[names[:1] in (["self"], ["cls"]) :]
        defaults = default_nodes(arguments)
        return [name for name in names if name not in defaults] or names[:1]

    @cached_property
    def vector(self) -> str:
        """The argument for all the variables: the first that is used, and is not the data."""
        used = (
            [name for name in self.parameters if name in self.mentioned] or self.parameters or ["x"]
        )
        outside = set[str]().union(*map(outline.set_names, self.offered))
        free = [name for name in used if name not in outside and not means_count(name)]
        return used[0] if used[0] == "x" and len(free) != 1 else (free or used)[0]

    @property
    def fits_one_number(self) -> bool:
        """In sum((x - theta)^2) beside data called x, theta is one number and not one for each."""
        outside = set[str]().union(*map(outline.set_names, self.needed))
        data = any(re.fullmatch(r"(?i)[xyt]\d*|(?:dat|obs|sample).*", name) for name in outside)
        rate = re.fullmatch(r"(?i)theta|lam.*|mu|rate|sigma|alpha|k", self.vector)
        indexed = re.search(rf"\b{re.escape(self.vector)}[\[(]", self.text)
        return bool(data or rate) and not indexed and len(self.parameters) == 1 and self.vector.lower() != "x"

    def _layouts(self, variables: int) -> list[Layout]:
        count = len(self.parameters)
        counts = range(2, count + 1) if self.optional else [count] * (count > 1)
        return [*self.dialect.layouts, *(n for n in counts if n <= variables or n == count)]

    def _unroll(self, variables: int, layout: Layout) -> Unrolled:
        unroller = self._begin(self.needed if isinstance(layout, int) else self.offered, variables)
        if self.objective.owner:
            unroller.statement(self.objective.owner)
        function = unroller.function(self.objective.node)
        unroller.scope.names.setdefault(self.objective.name, function)
        work.spend(variables / 5)
        x = [Term("variable", float(j)) for j in range(variables)]
        given: dict[str, Value] = {}
        if function.is_method:
            given[function.parameters[0]] = self._instance(unroller)
        if isinstance(layout, int):
            if layout > variables:
                raise self._fault(
                    f"The function takes {layout} variables. Give bounds for each.", [layout]
                )
            given |= dict(zip(self.parameters[:layout], x, strict=False))
        elif self.parameters:
            given[self.vector] = np.array(x, dtype=object).reshape(layout)
            given |= self._known_outside(unroller, [n for n in self.parameters if n != self.vector])
        else:
            given[getattr(self.objective.node.args.vararg, "arg", "")] = tuple(x)

        allowed = work.current.get()
        allowed.noisy, allowed.summed_one, allowed.tested_undefined = True, False, False
        results = output_names(self.objective.node)
        wanted = next((n for n, name in enumerate(results) if name not in given), 0)  # [x, f] = …
        result, names = unroller.run(function, given, wanted + 1)
        result = result[wanted] if wanted and isinstance(result, tuple) else result
        if len(results) > 1:
            unroller.notes.append(f"f is the result {results[wanted][:40]}. The rest are left out.")
        if isinstance(layout, int) and allowed.summed_one:
            missing = self.parameters[layout - 1]
            raise self._fault(f"The argument {missing} has no value. Set it inside the function.")
        if layout == (-1, 1):
            unroller.notes.append(f"{self.vector[:40]} is taken as a column.")
        if allowed.tested_undefined:
            unroller.notes.append(_UNDEFINED)
        if (first := _first_of(result)) is not None:
            unroller.notes.append("f is the first result. The others are left out.")
        term = self._one_number(result if first is None else first)
        used = variables_in(term)
        return Unrolled(
            term, used, self._naming(layout, _own_names(names, x), variables), self._notes(unroller)
        )

    def _naming(self, layout: Layout, own: list[str], variables: int) -> Naming:
        zero = "[" * self.dialect.shares_lists
        if isinstance(layout, int):
            return Naming(
                None,
                tuple(map(key_of, self.parameters[:layout])),
                layout,
                also=("x",),
                from_zero=zero,
            )
        parameter = self.vector
        if variables == 1 and not self._is_indexed(parameter):
            own = [parameter]
        body = self.objective.node.body
        brief = len(parameter) == 1 or not isinstance(body, list) or len(body) == 1
        family = parameter if brief and parameter.isalpha() and parameter != "X" else "x"
        return Naming(family, tuple(map(key_of, own)), None, also=("x", parameter), from_zero=zero)

    @property
    def variable_names(self) -> set[str]:
        """Every name that may turn out to be a variable's."""
        body = self.objective.node.body
        names = set(self.parameters).union(
            *map(outline.set_names, body if isinstance(body, list) else [])
        )
        keys = {key_of(name) for name in names}
        return {
            key for key in keys if not function_named(key) and not re.fullmatch(r"[xX]\d*|.", key)
        }

    def _is_indexed(self, name: str) -> bool:
        return bool(
            re.search(rf"\b{re.escape(name)}\s*[\[(]|\b(?:sum|len|length|size)\b", self.text)
        )

    def _fault(self, reason: str, sizes: Iterable[int] | None = None) -> CodeError:
        error = CodeError(reason, sizes)
        error.node = self.objective.node
        return error

    def _known_outside(self, unroller: Unroller, names: Iterable[str]) -> dict[str, Value]:
        """Further arguments, where the text has a value of the same name."""
        given = {}
        for name in () if self.optional else names:
            if name in unroller.scope.names:
                given[name] = unroller.scope.names[name]
                unroller.notes.append(f"The argument {name} takes the value that is set outside.")
            elif means_count(name):
                given[name] = unroller.not_given(name)
        return given

    def _instance(self, unroller: Unroller) -> Value:
        """A method's `self`: what its class and its __init__ set."""
        owner = self.objective.owner
        methods = [s for s in self.statements if isinstance(s, ast.FunctionDef)]
        blueprint = unroller.blueprint(*((owner.body, owner.bases) if owner else (methods,)))
        setup = blueprint.setup
        names = setup.parameters[1:] if setup else []
        # An object's dim is the number of variables, whatever its default.
        missing = [
            n
            for n in names
            if setup and (n not in setup.defaults or (means_count(n) and len(n) > 1))
        ]
        return blueprint(**self._known_outside(unroller, missing))

    def _one_number(self, result: Value) -> Number:
        if result is None:
            raise self._fault("The function gives no result. End it with the value of f.", [])
        try:
            numbers = array(known(result))
        except CodeError as error:
            error.node = error.node or self.objective.node
            raise
        if numbers.size != 1:
            reason = f"The function gives {numbers.size} numbers, but f is one."
            raise self._fault(f"{reason} Add them up, or return only the one to optimise.", [1])
        term: Number = numbers.item()
        if not isinstance(term, NUMBER) or (not isinstance(term, Term) and not math.isfinite(term)):
            raise self._fault("The function is undefined everywhere. Check its numbers.", [])
        if isinstance(term, Term) and term.name in TESTS and not self.headed:
            raise self._fault("This is a constraint, not a function. Put it under constraints.")
        return term

    def _notes(self, unroller: Unroller) -> list[str]:
        kept = (*self.offered, *self.setting_lines, self.objective.statement)
        unused = [s for s in self.statements if not any(s is other for other in kept)]
        unused = [s for s in unused if not isinstance(s, ast.Import | ast.ImportFrom)]
        unused = [
            s
            for s in unused
            if not isinstance(getattr(s, "value", None), ast.Constant) or isinstance(s, ast.Assign)
        ]
        notes = list(self.remarks)
        if (
            self.headed
            and sum(isinstance(s, ast.FunctionDef | ast.ClassDef) for s in self.statements) > 1
        ):
            notes.append(f"The function to optimise is taken to be {self.objective.name[:40]}.")
        unused += getattr(self.objective.node, "decorator_list", [])
        if lines := _lines([*unused, *unroller.left_out]):
            notes.append(f"Left out, since f does not need it: {lines}.")
        return [*notes, *dict.fromkeys(unroller.notes)]


def _other_sizes(error: FormulaError) -> set[int]:
    return {n for n in error.sizes or () if 1 < n <= limits.VARIABLES}


def _first_of(result: Value) -> Value:
    """Of f with its gradient, or of R's list(value = …). Plain numbers may be several goals."""
    if isinstance(result, dict) and result:
        name, first = next(iter(result.items()))
        named = re.match(r"(?i)obj|val|cost|fit|f$|y$", str(name))
        return first if named or len(result) == 1 else None
    if isinstance(result, tuple) and len(result) > 1 and isinstance(result[0], NUMBER):
        return result[0] if isinstance(result[1], list | np.ndarray | Unknown) else None
    return None


def _as_line(setting: str, numbers: Value) -> str:
    if varies(numbers) or not numbers.size or not all(map(math.isfinite, numbers.flat)):
        return ""
    if setting == "variables":
        whole = numbers.size == 1 and float(numbers.item()).is_integer() and numbers.item() > 0
        return f"Number of variables = {int(numbers.item())}" if whole else ""
    listed = partial(map, lambda row: "[" + ", ".join(repr(float(n)) for n in row) + "]")
    if setting == "bounds":
        pairs = numbers.shape[-1:] == (2,) and numbers.ndim <= 2
        pairs = pairs and all(low < high for low, high in numbers.reshape(-1, 2))
        return f"all in {' '.join(listed(numbers.reshape(-1, 2)))}" if pairs else ""
    return f"{setting} = {next(listed([numbers.flat]))}"


def _own_names(names: dict[str, Value], x: list[Term]) -> list[str]:
    """As after `r, h = x`: where each variable has a local of its own, that is its name."""
    holders: dict[int, list[str]] = {}
    for name, value in names.items():
        if isinstance(value, Term) and value.name == "variable" and name.isidentifier():
            holders.setdefault(number_of(value), []).append(name)
    own = [holders.get(j, [""])[0] for j in range(len(x))]
    return own if all(own) and len(set(map(key_of, own))) == len(x) > 1 else []


def _lines(statements: Iterable[ast.stmt]) -> str:
    """Such as: lines 3, 7–12."""
    spans: list[list[int]] = []
    for first, last in sorted(
        (s.lineno, s.end_lineno or s.lineno) for s in statements if hasattr(s, "lineno")
    ):
        if spans and first <= spans[-1][1] + 2:
            spans[-1][1] = max(spans[-1][1], last)
        else:
            spans.append([first, last])
    listed = [str(a) if a == b else f"{a}–{b}" for a, b in spans]
    plural = "s" * (len(spans) > 1 or any(a < b for a, b in spans))
    return f"line{plural} {', '.join(listed[:8])}{', …' * (len(listed) > 8)}" if spans else ""
