"""What things written side by side mean: 2x, x(1), x(y + 1), sin 2x, Σ x_i²."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from abc_core import limits
from abc_core.formula.functions import OVER_A_LIST
from abc_core.formula.source import Source
from abc_core.formula.spellings import EVERY
from abc_core.formula.tree import Node, call

_INDEX_NAMES = {"i", "j", "k", "D", "n", "N", "d"}


@dataclass(frozen=True)
class Prefix:
    """A function or a Σ that still waits for its argument."""

    name: str
    at: int
    below: Node | None
    above: Node | None
    takes_the_term: bool = False
    negated: bool = False


Factor = tuple[str, Node | Prefix]  # with the sign before it, which is "" when none is written


def read_product(source: Source, items: Sequence[Node | Prefix | str]) -> Node:
    factors: list[Factor] = []
    sign = ""
    for item in items:
        if isinstance(item, str):
            sign = str(item)
            continue
        indexed = _indexed(source, factors[-1][1], item) if factors and not sign else None
        if indexed:
            factors[-1] = (factors[-1][0], indexed)
        else:
            factors.append((sign, item))
        sign = ""
    prefixes = [item for _, item in factors if isinstance(item, Prefix)]
    if len(prefixes) > limits.FORMULA_NESTING:
        reason = f"More than {limits.FORMULA_NESTING} functions in a row. Give them brackets."
        raise source.error(reason, prefixes[-1].at)
    return _multiply(source, factors)


def _indexed(source: Source, left: Node | Prefix, right: Node | Prefix) -> Node | None:
    """x(1), x[i + 1] and x(2:end) index x. x(y + 1) does not."""
    if isinstance(left, Prefix) or isinstance(right, Prefix):
        return None
    if left.kind in ("negate", "power"):  # -x(1) and e^x(1)
        inner = _indexed(source, left.parts[-1], right)
        return inner and replace(left, parts=(*left.parts[:-1], inner))
    if right.kind == "power":  # x(1)^2
        inner = _indexed(source, left, right.parts[0])
        return inner and replace(right, at=left.at, parts=(inner, right.parts[1]))
    if left.kind != "name" or right.kind != "brackets" or right.text == "{":
        return None
    declared, own = source.context.declared, source.context.names.get(left.text)
    variables = len(declared) <= 1 and left.text in ("x", "X", *declared) and own is None
    if not (variables or own == "list" or left.text == EVERY):
        return None
    if right.text == "(" and right.parts[0].kind == "negate":
        return None
    names = {node.text for node in right.walk() if node.kind in ("name", "index")}
    whole = all(node.text.isdigit() for node in right.walk() if node.kind == "number")
    measured = any(node.kind == "call" and node.text == "len" for node in right.walk())
    if whole and (names <= _INDEX_NAMES or measured):
        return Node("index", left.at, left.text, right.parts, (right.text,))
    return None


def _multiply(source: Source, factors: list[Factor]) -> Node:
    done: list[tuple[str, Node]] = []
    n = 0
    while n < len(factors):
        sign, item = factors[n]
        n += 1
        if isinstance(item, Prefix):
            end = _reach(source, item, factors, n)
            if end == n or factors[n][0]:
                raise source.error(f"{item.name} needs an argument: {item.name}(x).", item.at)
            if raised := _raised_brackets(source, item, factors[n][1]):
                factors = [*factors[: n - 1], (sign, raised), *factors[n + 1 :]]
                n -= 1
                continue
            argument, n = _multiply(source, factors[n:end]), end
            open_ended = argument.kind == "chain" or (n < len(factors) and factors[n][0])
            if open_ended and not item.takes_the_term and argument.kind != "brackets":
                source.note(f"{item.name} without brackets reaches up to the next written sign.")
            item = apply_function(source, item, (argument,))
        if done and not sign:
            _check_neighbours(source, *done[-1], item)
        if sign in ("%", "//"):
            left = _chain(done)
            ratio = Node("chain", left.at, "product", (left, item), ("/",))
            both = (
                call("mod", left.at, left, item) if sign == "%" else call("floor", left.at, ratio)
            )
            done = [("", both)]
        else:
            done.append((sign, item))
    return _chain(done)


def _raised_brackets(source: Source, head: Prefix, first: Node | Prefix) -> Node | None:
    """ln[x]^2 is the square of ln x, as ln(x)^2 is."""
    if isinstance(first, Prefix) or first.kind != "power" or source.context.format_1:
        return None
    base, exponent = first.parts
    if head.name in OVER_A_LIST and (head.takes_the_term or head.below):
        return None
    if base.kind == "call" and base.text == "abs":
        source.note(f"{head.name}|a|^b is read as {head.name}(|a|^b).")
    if base.text != "[":
        return None
    value = apply_function(source, replace(head, negated=False), (base,))
    raised = Node("power", head.at, parts=(value, exponent))
    return Node("negate", head.at, parts=(raised,)) if head.negated else raised


def _chain(factors: list[tuple[str, Node]]) -> Node:
    signs, parts = zip(*factors, strict=True)
    if len(parts) == 1:
        return factors[0][1]
    return Node("chain", parts[0].at, "product", parts, tuple(sign or "*" for sign in signs[1:]))


def _reach(source: Source, prefix: Prefix, factors: list[Factor], start: int) -> int:
    """Σ takes the rest of the term. sin takes what follows up to a sign or the next function."""
    if prefix.takes_the_term or start == len(factors):
        return len(factors)
    first = factors[start][1]
    if isinstance(first, Prefix):
        return _reach(source, first, factors, start + 1)
    end = start + 1
    closed = first.kind == "brackets" and (first.text != "{" or source.context.format_1)
    while not closed and end < len(factors) and not factors[end][0]:
        item = factors[end][1]
        if isinstance(item, Prefix) or _base(item).kind == "call":
            break
        end += 1
    return end


def _base(node: Node) -> Node:
    return node.parts[0] if node.kind == "power" else node


def _check_neighbours(source: Source, sign: str, left: Node, right: Node) -> None:
    if _base(right).kind == "number" and left.kind not in ("brackets", "call"):
        raise source.error("A sign is missing before this number. Add *, ^ or +.", right.at)
    if right.kind == "number" and left.kind == "brackets" and left.text == "(":
        source.note(f"(…){right.text} is read as a product. For a power, write ^{right.text}.")
    if (
        left.kind == "number"
        and right.text == "{"
        and all(n.kind != "name" and n.kind != "index" for n in right.walk())
    ):
        source.note("A number before a fraction multiplies it. Write a mixed number as a decimal.")
    if sign == "/":
        source.note("a/bc is read as (a/b)·c. For the other reading, write a/(bc).")
    last = left.parts[0] if left.kind == "negate" else left
    if last.kind == "power" and _base(last).text == "e" and last.parts[1].kind != "brackets":
        source.note("e^ax is read as (e^a)·x. For the other reading, write e^(ax).")
    if left.kind == "call" and left.text == "sqrt" and left.parts[0].kind in ("name", "number"):
        source.note("A root covers only what is under its bar. Add brackets to cover more.")


def apply_function(source: Source, head: Prefix, arguments: tuple[Node, ...]) -> Node:
    name, below, above = head.name, head.below, head.above
    if source.context.names.get(name) == "function":
        pass
    elif name in OVER_A_LIST and (below or head.takes_the_term) and len(arguments) == 1:
        arguments, below, above = (_with_limits(source, head, arguments[0]),), None, None
    elif name in OVER_A_LIST:
        arguments = _with_range(_without_axis(source, head, arguments))
    elif name == "log":
        name, arguments, below = *_logarithm(source, arguments, below), None
    elif name == "atan2" and source.context.excel:
        arguments = arguments[::-1]
    if below:
        raise source.error(f"{name} takes no subscript. Remove it.", below.at)
    if above and above.bare.kind == "negate" and above.bare.parts[0].text == "1":
        if name not in ("sin", "cos", "tan"):
            raise source.error(f"Write 1/{name}(x), or name the inverse function.", above.at)
        source.note(f"{name}^-1 is read as the inverse function, arc{name}.")
        name, above = f"a{name}", None
    node = _named(source, name, head.at, arguments)
    if above:
        node = Node("power", head.at, parts=(node, above))
    return Node("negate", head.at, parts=(node,)) if head.negated else node


def _named(source: Source, name: str, at: int, arguments: tuple[Node, ...]) -> Node:
    if name in ("and", "or", "piecewise") and len(arguments) < 2:
        raise source.error(f"{name} needs two arguments or more.", at)
    if name in ("and", "or"):
        logic = Node("chain", at, "logic", arguments, (name,) * (len(arguments) - 1))
        return Node("brackets", at, "(", (logic,))
    if name == "piecewise" or (name == "if" and len(arguments) == 3):
        parts = list(arguments)
        for n in range(0, len(parts) - 1, 2):
            if name == "if" or not parts[n + 1].bare.is_relation:  # the condition came first
                parts[n], parts[n + 1] = parts[n + 1], parts[n]
        return Node("cases", at, parts=tuple(parts))
    return call(name, at, *arguments)


def _logarithm(
    source: Source, arguments: tuple[Node, ...], base: Node | None
) -> tuple[str, tuple[Node, ...]]:
    if base or len(arguments) != 1:
        return "log", (*arguments, base) if base else arguments
    if source.context.excel:
        source.note("LOG is read as in Excel, to base 10. LN is the natural logarithm.")
        return "log10", arguments
    source.note("log is read as the natural logarithm. For base 10, write log10.")
    return "ln", arguments


def _loop(body: Node, name: str, low: Node, high: Node) -> Node:
    return Node("loop", body.at, name, (body, Node("span", low.at, "..", (low, high))))


def _starts_at(node: Node) -> tuple[str, Node] | None:
    """The two sides of i = 1."""
    if node.is_relation and node.signs == ("=",) and node.parts[0].kind == "name":
        return node.parts[0].text, node.parts[1]
    return None


def _with_limits(source: Source, head: Prefix, body: Node) -> Node:
    if head.below is None and head.above is None:
        return body
    below, high = head.below and head.below.bare, head.above or Node("missing", head.at)
    if below and head.above is None and source.context.format_1:
        high = Node("name", head.at, "D")
    if below and below.kind == "name":
        return _loop(body, below.text, Node("number", head.at, "1"), high)
    if below and (start := _starts_at(below)):
        return _loop(body, *start, high)
    raise source.error(f"Write the limits as {head.name}_{{i=1}}^{{D}}.", head.at)


def _without_axis(source: Source, head: Prefix, arguments: tuple[Node, ...]) -> tuple[Node, ...]:
    """In sum(x.^2, 2), size(x, 2), norm(x, 2) and np.max(x, 0), the number is no term."""
    name, around = head.name, source.text[max(0, head.at - 6) : head.at + 5]
    numpys = re.search(r"(?:np|numpy)\.a?m(?:ax|in)\(", around) and not source.context.format_1
    if (
        (name in ("min", "max", "dot") and not numpys)
        or len(arguments) != 2
        or source.context.excel
    ):
        return arguments
    of_a_list = any(node.kind == "name" and node.text in "xX" for node in arguments[0].walk())
    if not of_a_list or any(node.kind not in ("number", "negate") for node in arguments[1].walk()):
        return arguments
    if name == "norm" and arguments[1].text != "2":
        raise source.error("Write this norm out, as in sum(abs(x)).", arguments[1].at)
    source.note(f"{name} is taken over all of x. Its second argument is not a term.")
    return arguments[:1]


def _with_range(arguments: tuple[Node, ...]) -> tuple[Node, ...]:
    """sum(body, i=1..D), sum(i=1..D, body), sum(body, i=1, D) and sum(body, i, 1, D)."""
    if len(arguments) == 2:
        for body, span in (arguments, arguments[::-1]):
            if span.kind == "span" and (start := _starts_at(span.parts[0])):
                return (_loop(body, *start, span.parts[1]),)
    if len(arguments) == 3 and (start := _starts_at(arguments[1])):
        return (_loop(arguments[0], *start, arguments[2]),)
    if len(arguments) == 4 and arguments[1].kind == "name" and arguments[1].text in "ijk":
        return (_loop(arguments[0], arguments[1].text, *arguments[2:]),)
    return arguments
