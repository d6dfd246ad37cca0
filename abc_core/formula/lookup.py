"""What a name stands for: a variable, a constant, a definition or an item of a list."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from abc_core import limits
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.expand import Bound, Expander, Value
from abc_core.formula.names import DIMENSION, INDICES, LENGTHS, Naming, flat_name
from abc_core.formula.source import FormulaError, Source
from abc_core.formula.spellings import EVERY
from abc_core.formula.tree import Node


class OtherBaseError(Exception):
    """An index that would fit if the variables were counted from the other end of 0 and 1."""

    def __init__(self, error: FormulaError) -> None:
        self.error = error


@dataclass(frozen=True)
class Defined:
    source: Source
    tree: Node
    parameters: list[str] | None = None
    index: str | None = None


class Lookup(Expander):
    def __init__(self, builder: Builder, naming: Naming, defined: Mapping[str, Defined]) -> None:
        super().__init__(builder)
        self.naming = naming
        self.defined = defined
        self.known: dict[tuple[str, int | None], Value] = {}
        self.defining: list[str] = []
        self.untouched: dict[str, set[int]] = {}  # of each list of data, what nothing has used
        self.highest = 0  # of the variables that are named by their number

    def _name(self, node: Node, bound: Bound) -> Value:
        name, naming = node.text, self.naming
        if name in bound:
            return bound[name]
        if self.is_defined(name):
            self.untouched[name] = set()
            return self.whole_of(name, node)
        if name in naming.letters or not naming.is_family(name):
            for spelling in (name, name.lower()):
                if spelling in naming.letters:
                    return self.variable(naming.letters.index(spelling), name, node)
        if naming.is_family(name):
            return list(range(self.d))
        if name == "e" and naming.letters[:1] not in ((), ("x",)):
            self.source.note("e is read as 2.718…. For a variable, declare it: f(…, e) = ….")
        if name in ("pi", "e", "inf"):
            return math.pi if name == "pi" else math.e if name == "e" else math.inf
        if name in LENGTHS and (length := self.data_length(name)):
            self.source.note(f"{name} is read as the length of the data, {length}.")
            return float(length)
        if name == "D" or (name in DIMENSION and naming.family):
            if name != "D" or not naming.family:
                self.source.note(f"{name} is read as the number of variables.")
            return float(self.d)
        raise self.no_value(name, node)

    def no_value(self, name: str, node: Node) -> FormulaError:
        if name in self.defining:
            return self.source.error(
                f"{name} is defined by itself. Give each its own name.", node.at
            )
        if self.source.context.place == "bounds":
            names = ", ".join(self.naming.names(self.naming.found or min(self.d, 3))[:6])
            return self.source.error(f"{name} is no variable here. They are {names}.", node.at)
        if name in INDICES and self.naming.family:
            way_out = "Put everything that is summed inside the brackets of sum(…)."
        elif self.naming.family and name in "yzw":
            way_out = "Write x1, x2, … or x, y, z, but do not mix them."
        else:
            way_out = f"Add a line {name} = …, or declare it, as in f(x, {name}) = …."
        return self.source.error(f"{name} has no value. {way_out}", node.at)

    def variable(self, j: int, shown: str, node: Node) -> int:
        if 0 <= j < self.d:
            return j
        given = f"bounds are given for {self.d} variable{'s' * (self.d > 1)}"
        in_sum = node.kind == "index" and node.parts[0].kind != "number"
        way_out = "Give the sum a range, such as i=1..D-1." if in_sum else "Add bounds for it."
        reason = f"{shown} has no bounds: {given}. {way_out}"
        error = self.source.error(reason, node.at, [max(4 * self.d, j + 1)])
        if j == (-1 if self.naming.base else self.d) and node.kind == "index":
            raise OtherBaseError(error)
        raise error

    def _index(self, node: Node, bound: Bound) -> Value:
        name, index = node.text, node.parts[0]
        local = isinstance(bound.get(name), list)
        n = None if index.kind == "span" else self.whole(index, bound)
        flat = f"{name}{n}" if node.signs == ("_",) else ""
        if not local and (self.is_defined(flat) or flat in self.naming.letters):
            return self._name(Node("name", node.at, flat), {})
        if not local and name in self.defined and self.defined[name].index and n is not None:
            return self.definition(name, node, {str(self.defined[name].index): float(n)}, n)
        base = 1 if name == EVERY else self.naming.base
        own = local or self.is_defined(name)
        if not own and not self.naming.is_family(name):
            reason = f"{flat_name(node)} has no value. Add a line that gives it one."
            if self.source.context.place == "bounds":
                raise self.no_value(flat_name(node), node)
            raise self.source.error(reason, node.at)
        items = (bound[name] if local else self.whole_of(name, node)) if own else None
        if own and not isinstance(items, list):
            raise self.source.error(f"{name} is one number, and has no items.", node.at)
        length = len(items) if isinstance(items, list) else self.d
        places = self.places(node, n, base, length, bound)
        if isinstance(items, list):
            self.untouched.setdefault(name, set(range(length))).difference_update(places)
            found = [self.item(items, place, node) for place in places]
        else:
            shown = "x" if name == EVERY else name
            found = [self.variable(j, f"{shown}{j + base}", node) for j in places]
            self.highest = max(self.highest, places[0] + 1 if index.kind == "number" else 0)
        return found if n is None else found[0]

    def places(self, node: Node, n: int | None, base: int, length: int, bound: Bound) -> range:
        """The positions, from 0, that an index or a slice stands for."""
        index, python = node.parts[0], node.signs == ("[",) and base == 0
        if n is not None:
            n = length + n if python and index.kind == "negate" else n - base
            return range(n, n + 1)
        low, high = (None if e.kind == "missing" else self.whole(e, bound) for e in index.parts)
        if python:
            return range(length)[low:high]
        places = range((1 if low is None else low) - 1, length if high is None else high)
        return places[: length + 1]  # enough to be refused

    def item(self, items: list[Scalar], place: int, node: Node) -> Scalar:
        if 0 <= place < len(items):
            return items[place]
        reason = f"{node.text} has {len(items)} numbers, and this asks for number {place + 1}."
        way_out = "Check its length, and the number of variables."
        raise self.source.error(f"{reason} {way_out}", node.at, [len(items)])

    def _call(self, node: Node, bound: Bound) -> Value:
        if node.text not in self.defined or not (names := self.defined[node.text].parameters):
            return super()._call(node, bound)
        arguments: dict[str, Value] = {}
        if "…" in names or (
            all(p.kind == "name" and p.text == "x" for p in node.parts)
            and len(names) > len(node.parts)
        ):
            return self.definition(node.text, node, {}, None)
        if len(names) != len(node.parts):
            reason = f"{node.text} takes {len(names)} argument(s), not {len(node.parts)}."
            raise self.source.error(f"{reason} Check its commas.", node.at)
        for name, part in zip(names, node.parts, strict=True):
            # In g(x), x may stand for all the variables, whatever their names.
            if flat_name(part) != name or part.parts[1:] or name in bound or part.kind == "call":
                arguments[name] = self.value(part, bound)
        return self.definition(node.text, node, arguments, None)

    def is_defined(self, name: str) -> bool:
        """Inside its own definition a name has its other meaning, as in x1 = x(1)."""
        return name in self.defined and name not in self.defining

    def whole_of(self, name: str, node: Node) -> Value:
        index = self.defined[name].index
        if index is None:
            return self.definition(name, node, {}, None)
        each = Node("index", node.at, name, (Node("name", node.at, index),), ("_",))
        return self.value(Node("loop", node.at, index, (each, Node("missing", node.at))), {})

    def definition(self, name: str, node: Node, arguments: Bound, item: int | None) -> Value:
        if (name, item) in self.known and (item is not None or not arguments):
            return self.known[name, item]
        if len(self.defining) > limits.FORMULA_NESTING:
            reason = f"Definitions nest past the limit of {limits.FORMULA_NESTING} levels."
            raise self.source.error(f"{reason} Check that {name} does not need itself.", node.at)
        outer, self.source = self.source, self.defined[name].source
        self.defining.append(name)
        try:
            value = self.value(self.defined[name].tree, arguments)
        finally:
            self.source = outer
            self.defining.pop()
        if item is not None or not arguments:
            self.known[name, item] = value
        return value

    def data_length(self, name: str) -> int | None:
        """What n means beside lists of data, unless it counts the variables."""
        if self.naming.family and not self.naming.found and name in DIMENSION:
            return None
        lengths = {len(d.tree.parts) for d in self.defined.values() if d.tree.kind == "list"}
        return lengths.pop() if len(lengths) == 1 else None

    def indices(self, loop: Node) -> range:
        """A sum runs over the lists that its index is used on. They must be of one length."""
        lengths = self.lengths(loop.parts[0], loop.text, ()) if self.defined else set()
        if len(lengths) > 1:
            raise self.differing(lengths, loop)
        return range(self.naming.base, self.naming.base + (lengths.pop() if lengths else self.d))

    def lengths(self, tree: Node, index: str, inside: tuple[str, ...]) -> set[int]:
        found: set[int] = set()
        for node in tree.walk():
            self.spend(0.2)
            name = node.text
            if node.kind != "index" or node.parts[0].text != index or name in inside:
                continue
            if name in self.defined and (own := self.defined[name].index):
                found |= self.lengths(self.defined[name].tree, own, (*inside, name))
            elif self.is_defined(name):
                items = self.definition(name, node, {}, None)
                found.add(len(items) if isinstance(items, list) else 1)
            elif self.naming.is_family(name):
                found.add(self.d)
            elif numbered := sum(other.rstrip("0123456789") == name for other in self.defined):
                found.add(numbered)
        return found
