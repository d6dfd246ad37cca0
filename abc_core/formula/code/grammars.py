"""What the parsers of MATLAB and R share: Lark, and ways to make `ast` nodes."""

import ast
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import lark

from abc_core.errors import quoted
from abc_core.formula.code.errors import CodeError

_ARITHMETIC: dict[str, ast.operator] = {
    "+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div(), "^": ast.Pow(),
    "%%": ast.Mod(), "%/%": ast.FloorDiv(), "%*%": ast.MatMult(),
    "&": ast.BitAnd(), "|": ast.BitOr(),
}  # fmt: skip
_TESTS: dict[str, ast.cmpop] = {
    "<": ast.Lt(), ">": ast.Gt(), "<=": ast.LtE(), ">=": ast.GtE(),
    "==": ast.Eq(), "!=": ast.NotEq(), "~=": ast.NotEq(),
}  # fmt: skip
_FROM_WORD = str.maketrans("−–\u00a0“”‘’", "-- \"\"''")

Retouch = Callable[[list[lark.Token]], Iterator[lark.Token]]


def plain(text: str) -> str:
    """Without what a word processor or a PDF makes of minus signs, spaces and quotes."""
    return text.translate(_FROM_WORD)


def syntax_error(reason: str, line: int, column: int) -> CodeError:
    error = CodeError(reason)
    error.node = ast.Pass(lineno=line, col_offset=max(0, column))
    return error


def call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name), list(arguments), [])


def binary(left: ast.expr, sign: str, right: ast.expr) -> ast.expr:
    """A sign that Python lacks is a call of the language's function of that name."""
    if sign in _ARITHMETIC:
        return ast.BinOp(left, _ARITHMETIC[sign], right)
    if sign in _TESTS:
        return ast.Compare(left, [_TESTS[sign]], [right])
    if sign in ("&&", "||"):
        return ast.BoolOp(ast.And() if sign == "&&" else ast.Or(), [left, right])
    return call(sign, left, right)


def unary(sign: str, operand: ast.expr) -> ast.expr:
    return ast.UnaryOp({"-": ast.USub(), "+": ast.UAdd()}.get(sign, ast.Invert()), operand)


def signature(names: list[str], defaults: list[Any], rest: str = "") -> ast.arguments:
    """The parameter called `rest` takes whatever is left over. A default may be None."""
    named = [ast.arg(name) for name in names if name != rest]
    return ast.arguments(
        [], named, ast.arg(rest) if rest in names else None, [], [], None, defaults
    )


def placed(method: Any, _rule: str, children: list[Any], meta: Any) -> Any:
    """Calls a rule's method, and gives its node the place in the text."""
    node = method(*children)
    if isinstance(node, ast.expr | ast.stmt) and not meta.empty:
        node.lineno, node.col_offset, node.end_lineno = meta.line, meta.column - 1, meta.end_line
    return node


@cache
def _grammar(name: str) -> lark.Lark:
    return lark.Lark.open(
        f"{name.lower()}.lark", __file__, parser="lalr", lexer="basic", propagate_positions=True
    )


def parse(text: str, language: str, retouch: Retouch, nodes: Any) -> list[ast.stmt]:
    """`retouch` settles what spaces and line breaks mean, which depends on where they stand."""
    grammar = _grammar(language)
    parser: Any = grammar.parse_interactive("")
    try:
        for token in retouch(list(grammar.lex(plain(text) + "\n"))):
            parser.feed_token(token)
        statements: list[ast.stmt] = nodes.transform(parser.feed_eof())
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None
    except lark.UnexpectedCharacters as error:
        reason = f"{quoted(error.char)} cannot be read as {language}. Correct or remove it."
        raise syntax_error(reason, error.line, error.column - 1) from None
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            reason = (
                "The function ends too soon. Paste all of it, with every closing bracket or end."
            )
            raise syntax_error(reason, text.rstrip().count("\n") + 1, 0) from None
        what = quoted(error.token.value) if error.token.strip() else "The end of the line"
        reason = f"{what} is out of place in {language}. Keep to arithmetic, if/else and for loops."
        raise syntax_error(reason, error.line, error.column - 1) from None
    return statements
