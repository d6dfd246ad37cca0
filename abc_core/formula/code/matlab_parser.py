"""MATLAB's text as `ast` nodes, by matlab.lark."""

import ast
from collections.abc import Iterator
from typing import Any

import lark
from lark import Token

from abc_core.formula.code import grammars
from abc_core.formula.code.grammars import call, signature

_BLOCKS = ("_IF", "_FOR", "_WHILE", "_SWITCH", "_TRY", "_FUNCTION")
_OPENS = ("_OPEN", "_OPEN_SQUARE", "_OPEN_CURLY")
_CLOSES = ("_CLOSE", "_CLOSE_SQUARE", "_CLOSE_CURLY")
_ENDS_A_VALUE = ("NAME", "NUMBER", "TEXT", "FIELD", "_TRANSPOSE", *_CLOSES)
_BEGINS_A_VALUE = ("NAME", "NUMBER", "TEXT", "NOT", "_AT", *_OPENS)
# The dotted signs are Python's. The plain ones are for matrices, and have MATLAB's own names.
_SIGNS = {".*": "*", "./": "/", ".^": "^", ".**": "^", "*": "mtimes", "/": "mrdivide",
          "^": "mpower", "**": "mpower", "\\": "mldivide", ".\\": "ldivide"}  # fmt: skip


def parse(text: str) -> list[ast.stmt]:
    return grammars.parse(text, "MATLAB", lambda tokens: _ended(_in_brackets(tokens)), _Nodes())


def _as(kind: str, token: Token) -> Token:
    return Token.new_borrow_pos(kind, token.value, token)


def _in_brackets(tokens: list[Token]) -> list[Token]:
    """[1 -2] has two items and [1 - 2] has one. In brackets, `end` is an index."""
    found: list[Token] = []
    inside: list[str] = []
    for token, after in zip(tokens, tokens[1:] + tokens[-1:], strict=True):
        if inside and token.type == "_END":
            token = _as("NAME", token)
        if inside and token.type == "NOT" and after.type in ("_COMMA", *_CLOSES):  # [~, n] = …
            token = _as("NAME", token)
        if inside and inside[-1] != "_OPEN":
            spaced = found[-1].type in _ENDS_A_VALUE and found[-1].end_pos != token.start_pos
            signed = token.type in ("PLUS", "MINUS") and token.end_pos == after.start_pos
            if spaced and (signed or token.type in _BEGINS_A_VALUE):
                found.append(_as("_COMMA", token))
            token = _as("_SEMICOLON", token) if token.type == "_NEWLINE" else token
        if token.type in _OPENS:
            inside.append(token.type)
        elif token.type in _CLOSES and inside:
            inside.pop()
        if token.type != "_NEWLINE" or not inside:
            found.append(token)
    return found


def _ended(tokens: list[Token]) -> Iterator[Token]:
    kinds = [token.type for token in tokens]
    all_ended = kinds.count("_END") == sum(kind in _BLOCKS for kind in kinds)
    inside: list[str] = []
    for token in tokens:
        if token.type == "_FUNCTION" and inside[-1:] == ["_FUNCTION"] and not all_ended:
            inside.pop()
            yield _as("_END", token)
        if token.type in _BLOCKS:
            inside.append(token.type)
        elif token.type == "_END" and inside:
            inside.pop()
        yield token
    if inside == ["_FUNCTION"]:
        yield _as("_END", tokens[-1])


class MatlabFunction(ast.FunctionDef):
    outputs: list[str]


@lark.v_args(wrapper=grammars.placed)
class _Nodes(lark.visitors.Transformer_NonRecursive[Token, Any]):
    """One method for each rule of the grammar."""

    def first(self, node: Any) -> Any:
        return node

    start = first

    def block(self, *items: Any) -> list[Any]:
        return list(items)

    row = arguments = case = block

    def parameters(self, *names: Token) -> list[str]:
        return [str(name) for name in names]

    results = parameters

    def action(self, value: ast.expr) -> ast.stmt:
        return ast.Expr(value)

    def assign(self, target: Any, value: ast.expr) -> ast.stmt:
        if isinstance(target, ast.Call) and getattr(target.func, "id", "") == "[;]":
            names = [name for row in target.args for name in getattr(row, "args", [])]
            target = names[0] if len(names) == 1 else ast.Tuple(names)
        return ast.Assign([target], value)

    def update(self, target: ast.expr, sign: Token, value: ast.expr) -> ast.stmt:
        return ast.Assign([target], self.binary(target, sign[0], value))

    def condition(self, test: ast.expr, body: list[ast.stmt], rest: Any) -> ast.stmt:
        return ast.If(test, body, [rest] if isinstance(rest, ast.If) else rest or [])

    def loop(self, name: Token, over: ast.expr, body: list[ast.stmt]) -> ast.stmt:
        return ast.For(ast.Name(str(name)), over, body, [])

    def until(self, test: ast.expr, body: list[ast.stmt]) -> ast.stmt:
        return ast.While(test, body, [])

    def switch(self, value: ast.expr, _before: Any, *cases: Any) -> ast.stmt:
        rest = cases[-1] or []
        for wanted, body in reversed(cases[:-1]):
            options = wanted if isinstance(wanted, ast.Tuple) else ast.Tuple([wanted])
            rest = [ast.If(ast.Compare(value, [ast.In()], [options]), body, rest)]
        return ast.If(ast.Constant(True), rest, [])

    def function(self, outputs: Any, name: Token, names: Any, body: list[ast.stmt]) -> ast.stmt:
        node = MatlabFunction(str(name), signature(names or [], [], "varargin"), body, [])
        node.outputs = outputs or []
        return node

    def attempt(self, body: list[ast.stmt], caught: list[ast.stmt] | None) -> ast.stmt:
        return ast.Try(body, [ast.ExceptHandler(None, None, caught or [])], [], [])

    def jump(self, word: Token) -> ast.stmt:
        return {"return": ast.Return(), "break": ast.Break()}.get(word, ast.Continue())

    def command(self, words: Token) -> ast.stmt:
        command, *names = words.split()
        if command == "persistent":
            return ast.Assign([ast.Name(name) for name in names], call("[;]"))
        return ast.Global(names) if command == "global" else ast.Expr(ast.Name(command))

    def anonymous(self, names: list[str], body: ast.expr) -> ast.expr:
        return ast.Lambda(signature(names, [], "varargin"), body)

    def binary(self, left: ast.expr, sign: str, right: ast.expr) -> ast.expr:
        if sign in ("*", "/", "^", "**", "\\", ".\\"):
            return call(f"({_SIGNS[sign]})", left, right)
        return grammars.binary(left, _SIGNS.get(sign, str(sign)), right)

    def unary(self, sign: Token, operand: ast.expr) -> ast.expr:
        return grammars.unary(sign, operand)

    def span(self, first: ast.expr, second: ast.expr, third: ast.expr | None) -> ast.expr:
        return call(":", first, *((second, third) if third else (ast.Constant(1), second)))

    def transpose(self, matrix: ast.expr) -> ast.expr:
        return call("'", matrix)

    def call(self, function: ast.expr, arguments: list[ast.expr] | None) -> ast.expr:
        return ast.Call(function, arguments or [], [])

    def cell(self, cells: ast.expr, places: list[ast.expr]) -> ast.expr:
        return ast.Subscript(cells, ast.Tuple(places))

    def cells(self, items: list[ast.expr]) -> ast.expr:
        return ast.Tuple(items)

    def field(self, owner: ast.expr, name: Token) -> ast.expr:
        return ast.Attribute(owner, name[1:])

    def number(self, digits: Token) -> ast.expr:
        return ast.Constant(float(digits.lower().replace("d", "e")))

    def name(self, name: Token) -> ast.expr:
        return ast.Name(str(name))

    def text(self, text: Token) -> ast.expr:
        return ast.Constant(text[1:-1])

    def handle(self, name: Token) -> ast.expr:
        return call("@", ast.Name(str(name)))

    def matrix(self, *rows: list[ast.expr]) -> ast.expr:
        return call("[;]", *(call("[,]", *row) for row in rows if row))

    def everything(self) -> ast.expr:
        return ast.Slice()
