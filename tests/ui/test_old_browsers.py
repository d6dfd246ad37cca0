"""What Safari 16 lacks. It drops such a rule in silence, and no browser of ours would show that."""

import re
from pathlib import Path

import pytest

import abc_ui

FOLDER = Path(abc_ui.__file__).parent
STYLES, SCRIPTS = (sorted(FOLDER.rglob(pattern)) for pattern in ("*.css", "*.js"))
NESTED = re.compile(r"(?:^|[{}])\s*[^@\s{}][^{}]*\{[^{}]*\{")


def test_nesting_is_told_from_a_query():
    assert NESTED.search("a { color: red; b { top: 0 } }")
    assert not NESTED.search("a { top: 0 } @media print { a { top: 0 } b { top: 0 } }")


@pytest.mark.parametrize("path", STYLES, ids=lambda path: path.name)
def test_styles(path):
    text = re.sub(r"/\*.*?\*/", "", path.read_text("utf-8"), flags=re.S)
    assert not NESTED.search(text)
    assert not re.findall(r"light-dark\(|color-mix\(|@media[^{]*[<>]", text)


def test_scripts():
    newer = r"importmap|[pP]opover|\(\?<[=!]|\.(?:groupBy|withResolvers|fromAsync)\("
    assert not [path.name for path in SCRIPTS if re.search(newer, path.read_text("utf-8"))]
