"""Tells which language a text is in."""

import re

from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.matlab import Matlab
from abc_core.formula.code.python import Python
from abc_core.formula.code.r import R
from abc_core.formula.source import error_in

_PYTHON, _MATLAB, _R = Python(), Matlab(), R()
_HEADINGS = {
    _PYTHON: r"^[ \t>]*def\s+\w+\s*\(|^(?:[ \t]*\w+\s*=)?[ \t]*lambda\b[^:\n]{0,200}:",
    _MATLAB: r"^[ \t]*function(?:[ \t]+\w|[ \t]*\[)|^(?:[^%#\n=]*=)?[ \t]*@\s*\(",
    _R: r"^(?:[ \t]*[\w.]+[ \t]*=)?[ \t]*function\s*\(|^[^%#\n]*<-\s*(?:function|\\)\s*\(",
}
# What marks lines of code that have no heading.
_HINTS = {
    _PYTHON: r"\b(?:np|numpy|math)\.|\*\*|\w ?@ ?\w|[\])x]\.[a-z]+\(|\breturn |\brange\(|\+=",
    _MATLAB: r"\.[*/^]|[\w)]'|^[ \t]*end\b|\b(?:size|numel|zeros|ones)\(|\w\(\d+\) ?;",
    _R: r"\w ?<- ?[\w(]|%\*%|%%|\breturn\(",
}
_TYPED = r"(?:\w+[ \t]+){0,4}(?:double|float|int|long|void|auto|Double)[ \t*&]+[\w:]+"
_OTHERS = {
    "C, C++ or Java": rf"^[ \t]*{_TYPED}\s*\([^()]*\)[\w\s]{{0,40}}\{{|^#include\b",
    "JavaScript": r"^[ \t]*(?:function\s+\w+\s*\([^()]*\)\s*\{|(?:const|let|var)\s+\w+\s*=.*=>)",
    "Fortran": r"(?i:^[ \t]*(?:implicit none|subroutine\s+\w+\s*\(|real.*::))",
}


def headed(text: str) -> Dialect | None:
    """The language in which the text defines a function. Any other language is refused."""
    for name, pattern in _OTHERS.items():
        if found := re.search(pattern, text, re.M):
            why = ", where 1/2 can be 0" * name.startswith("C")
            reason = (
                f"This looks like {name}{why}. Only MATLAB, Python and R are read. Paste the "
                "formula alone, such as x[0]^2 + x[1]^2 or sum(x_i^2)."
            )
            raise error_in(text, found.end() - len(found[0].lstrip()), reason, numbered=True)
    starts = {
        d: f.start() for d, pattern in _HEADINGS.items() if (f := re.search(pattern, text, re.M))
    }
    return min(starts, key=starts.__getitem__, default=None)


def hinted(text: str) -> list[Dialect]:
    return [dialect for dialect, pattern in _HINTS.items() if re.search(pattern, text, re.M)]


def has_statements(text: str) -> bool:
    return bool(
        re.search(r"^[ \t]*+(?:return\b|end\b|for\b.*:|import\b)|\w\s*<-\s|\+=", text, re.M)
    )
