"""R's text as `ast` nodes, by r.lark. In R an if or a block has a value; here it is handed on."""

import ast
from collections.abc import Callable, Iterator
from typing import Any

import lark
from lark import Token

from abc_core.formula.code import grammars
from abc_core.formula.code.grammars import signature, syntax_error

_NAMES = ("NAME", "TEXT")
_HEADS = ("_IF", "_FOR", "_WHILE", "_FUNCTION")
_OPENS = {"_OPEN": 1, "_OPEN_SQUARE": 1, "_OPEN_DOUBLE": 2, "_OPEN_CURLY": 1}
_CLOSES = ("_CLOSE", "_CLOSE_SQUARE", "_CLOSE_CURLY")
_ENDS_A_VALUE = ("NAME", "NUMBER", "TEXT", "JUMP", *_CLOSES)


def parse(text: str) -> list[ast.stmt]:
    return grammars.parse(text, "R", _retouched, _Nodes())


def _retouched(tokens: list[Token]) -> Iterator[Token]:
    inside: list[str] = []
    waiting: Token | None = None  # a line break, unless `else` follows
    last = ""
    for token, after in zip(tokens, tokens[1:] + tokens[-1:], strict=True):
        in_brackets = bool(inside) and inside[-1] != "_OPEN_CURLY"
        if token.type == "_END":
            waiting = waiting or (token if last in _ENDS_A_VALUE and not in_brackets else None)
            continue
        if waiting and token.type != "_ELSE":
            yield waiting
        waiting = None
        if last == "KEYWORD" and token == "=":
            last = "ASSIGN"
            continue
        if in_brackets and last in ("_COMMA", *_OPENS) and token.type in _NAMES and after == "=":
            token = Token.new_borrow_pos("KEYWORD", token.strip("\"'"), token)
        inside += ["head" if last in _HEADS else token.type] * _OPENS.get(token.type, 0)
        closed = inside.pop() if token.type in _CLOSES and inside else ""
        last = "head" if closed == "head" else token.type
        yield token


def _statements(node: Any, last: Callable[[ast.expr], ast.stmt] = ast.Expr) -> list[ast.stmt]:
    """`last` says what becomes of the value at its end."""
    if isinstance(node, list):
        before = [statement for item in node[:-1] for statement in _statements(item)]
        return before + (_statements(node[-1], last) if node else [])
    made: list[ast.stmt]
    if isinstance(node, ast.IfExp):
        made = [ast.If(node.test, _statements(node.body, last), _statements(node.orelse, last))]
    elif isinstance(node, ast.NamedExpr):
        made = _statements(node.value, lambda value: ast.Assign([node.target], value))
        made += [] if last is ast.Expr else [last(node.target)]
    elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "return":
        made = _statements(node.args[0], ast.Return) if node.args else [ast.Return()]
    elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "stop":
        made = [ast.Expr(node)]
    elif isinstance(node, ast.expr) or (isinstance(node, ast.FunctionDef) and not node.name):
        made = [last(node)]  # type: ignore[arg-type]
    else:
        made = [node]
    return [s if hasattr(s, "lineno") else ast.copy_location(s, node) for s in made]


def _value(node: Any) -> Any:
    """Braces around one value are just brackets."""
    if isinstance(node, list):
        return _value(node[0]) if len(node) == 1 else ast.Pass()
    if isinstance(node, ast.IfExp):
        chosen = ast.IfExp(node.test, _value(node.body), _value(node.orelse))
        return ast.copy_location(chosen, node)
    return node


@lark.v_args(wrapper=grammars.placed)
class _Nodes(lark.visitors.Transformer_NonRecursive[Token, Any]):
    """One method for each rule of the grammar. A block is a list."""

    def start(self, block: list[Any]) -> list[ast.stmt]:
        return _statements(block)

    def block(self, *items: Any) -> list[Any]:
        return list(items)

    arguments = block

    def braces(self, block: list[Any]) -> list[Any]:
        return block

    def assign(self, target: Any, sign: Token, value: Any) -> Any:
        if sign == "<<-":
            nothing = grammars.call("<<-")  # what it changes then has no value
            return ast.NamedExpr(_value(target), nothing)
        if isinstance(target, ast.Constant) and isinstance(target.value, str):
            target = ast.Name(target.value)
        if isinstance(value, ast.FunctionDef) and isinstance(target, ast.Name):
            value.name = target.id
            return value
        return ast.NamedExpr(_value(target), value)

    def assign_right(self, value: Any, target: Any) -> Any:
        return ast.NamedExpr(_value(target), value)

    def condition(self, test: Any, then: Any, otherwise: Any) -> ast.expr:
        return ast.IfExp(_value(test), then, [] if otherwise is None else otherwise)  # type: ignore[arg-type]

    def loop(self, name: Token, over: Any, body: Any) -> ast.stmt:
        return ast.For(ast.Name(str(name)), _value(over), _statements(body), [])

    def until(self, test: Any, body: Any) -> ast.stmt:
        return ast.While(_value(test), _statements(body), [])

    def function(self, parameters: list[Any], body: Any) -> ast.stmt:
        names, defaults = [], []
        for parameter in filter(None, parameters):
            if not isinstance(parameter, ast.Name | ast.keyword):
                line = getattr(parameter, "lineno", 1)
                raise syntax_error("An argument needs a name here, as in function(x).", line, 0)
            named = isinstance(parameter, ast.keyword)
            names.append(str(getattr(parameter, "arg" if named else "id")))
            defaults += [getattr(parameter, "value", None)] if names[-1] != "..." else []
        return ast.FunctionDef(
            "", signature(names, defaults, "..."), _statements(body, ast.Return), []
        )

    def keyword(self, name: Token, value: Any) -> ast.keyword:
        return ast.keyword(str(name), _value(value))

    def call(self, function: Any, arguments: list[Any]) -> ast.expr:
        named = [a for a in arguments if isinstance(a, ast.keyword)]
        rest = [a for a in arguments if a is not None and not isinstance(a, ast.keyword)]
        returning = getattr(function, "id", "") == "return"
        return ast.Call(_value(function), rest if returning else list(map(_value, rest)), named)

    def index(self, holder: Any, places: list[Any]) -> ast.expr:
        keeps = [p for p in places if isinstance(p, ast.keyword) and p.arg == "drop"]
        found = [ast.Slice() if p is None else _value(p) for p in places if p not in keeps]
        return ast.Subscript(_value(holder), ast.Tuple(found + [p.value for p in keeps]))

    def field(self, owner: Any, name: Token) -> ast.expr:
        return ast.Attribute(_value(owner), str(name))

    def binary(self, left: Any, sign: Token, right: Any) -> ast.expr:
        if sign == "%*%":  # R's takes a vector as a row or as a column, whichever fits
            return grammars.call("%*%", _value(left), _value(right))
        return grammars.binary(_value(left), "^" if sign == "**" else str(sign), _value(right))

    def unary(self, sign: Token, operand: Any) -> ast.expr:
        return grammars.unary(sign, _value(operand))

    def jump(self, word: Token) -> ast.stmt:
        return ast.Break() if word == "break" else ast.Continue()

    def number(self, digits: Token) -> ast.expr:
        return ast.Constant(float(digits.rstrip("L")))

    def name(self, name: Token) -> ast.expr:
        return ast.Name(name.rpartition("::")[2])

    def text(self, text: Token) -> ast.expr:
        return ast.Constant(text[1:-1])
