"""How Unicode, LaTeX, MATLAB, NumPy and Excel spell the grammar's tokens."""

import re
import unicodedata

Spelt = tuple[str, str]  # a terminal of grammar.lark, and its value


def _all(spellings: str, kind: str, value: str = "") -> dict[str, Spelt]:
    return dict.fromkeys(spellings.split(), (kind, value))


EVERY = "※"  # the name of the list of all the variables, whatever theirs are

SYMBOLS: dict[str, Spelt] = {
    **_all("+", "PLUS", "+"),
    **_all("- − – — ‐ ‑", "MINUS", "-"),
    **_all(r"* .* · × ⋅ ∗ • ∙ \cdot \times \ast", "TIMES", "*"),
    **_all(r"/ ./ ÷ ⁄ ∕ \div", "TIMES", "/"),
    **_all("//", "TIMES", "//"),
    **_all(r"% \bmod \mod", "TIMES", "%"),
    **_all("^ ** .^ ˆ", "_POWER"),
    **_all("_", "_UNDER"),
    **_all(r"< \lt", "RELATION", "<"),
    **_all(r"> \gt", "RELATION", ">"),
    **_all(r"<= =< ≤ ⩽ ≦ \le \leq \leqslant", "RELATION", "<="),
    **_all(r">= => ≥ ⩾ ≧ \ge \geq \geqslant", "RELATION", ">="),
    **_all("= ==", "RELATION", "="),
    **_all(r"!= ~= <> ≠ \ne \neq", "RELATION", "!="),
    **_all(r"& && ∧ \land \wedge", "AND", "and"),
    **_all(r"∨ \lor \vee", "OR", "or"),
    **_all(",", "_COMMA", ","),
    **_all(r"; \\", "_SEMICOLON"),
    **_all(":", "_COLON"),
    **_all(r".. ... … ⋯ \dots \ldots \cdots", "_DOTS"),
    **_all(r"° \degree ^\circ ^{\circ} ^°", "_DEGREES"),
    **_all("( 〖", "_OPEN", "("),
    **_all(") 〗", "_CLOSE", "("),
    **_all("[", "_OPEN_SQUARE", "["),
    **_all("]", "_CLOSE_SQUARE", "["),
    **_all(r"{ \{ \begin{cases}", "_OPEN_CURLY", "{"),
    **_all(r"} \} \end{cases}", "_CLOSE_CURLY", "{"),
    **_all(r"| ∣ \vert \mid", "BAR", "abs"),
    **_all(r"‖ \| \Vert", "BAR", "norm"),
    **_all(r"\lvert \left|", "FENCE", "abs"),
    **_all(r"\rvert \right|", "_END_FENCE", "abs"),
    **_all(r"\lVert", "FENCE", "norm"),
    **_all(r"\rVert", "_END_FENCE", "norm"),
    **_all(r"⌊ \lfloor", "FENCE", "floor"),
    **_all(r"⌋ \rfloor", "_END_FENCE", "floor"),
    **_all(r"⌈ \lceil", "FENCE", "ceil"),
    **_all(r"⌉ \rceil", "_END_FENCE", "ceil"),
    **_all(r"\frac \dfrac \tfrac", "_FRACTION"),
    **_all(r"√ \sqrt", "ROOT", "sqrt"),
    **_all("∛", "ROOT", "cbrt"),
    **_all(r"Σ ∑ \sum", "BIG", "sum"),
    **_all(r"Π ∏ \prod", "BIG", "prod"),
    **_all(r"π \pi", "NAME", "pi"),
    **_all(r"∞ \infty", "NAME", "inf"),
    **_all(EVERY, "NAME", EVERY),
}

KEYWORDS: dict[str, Spelt] = {
    **_all("if when", "_IF"),
    **_all("else otherwise", "_ELSE"),
    **_all("for", "_FOR"),
    **_all("in", "_IN"),
    **_all("to", "_DOTS"),
    **_all("and", "AND", "and"),
    **_all("or", "OR", "or"),
    **_all("pi", "NAME", "pi"),
    **_all("inf infinity", "NAME", "inf"),
    **_all("end dim dims ndim nvar", "NAME", "D"),
}

# Spacing, sizing and typefaces mean nothing; nor does the module that a function comes from,
# the axis of a single list, the rows in x(:, 1), or the 2 of ‖x‖_2.
IGNORED = r"""
    [\s$`▒\u200b\u2061\u2062\ufeff]+
  | \\[,;:!\ ()\[\]]
  | \\(?:left|right)(?:\.|(?![a-zA-Z|]))
  | \\(?:[bB]igg?[lr]?|q?quad|displaystyle|textstyle|limits|nolimits)(?![a-zA-Z])
  | ,\s*axis\s*=\s*-?[01]
  | (?<=[xX]\():\s*,\s*(?=\w)
  | (?:(?<=\\\|)|(?<=‖))_(?:2|\{2\})
  | (?:np|numpy|math|Math)\.(?:linalg\.|random\.)?(?=[a-zA-Z])
"""
TYPEFACE = r"""
    \\(?:text(?:rm|it)?|math(?:rm|it|bf)|boldsymbol|bm|vec|operatorname)\s*\{([a-zA-Z\ ,]{1,20})\}
"""


def greek_name(letter: str) -> str:
    """As LaTeX names it: θ is theta, and Δ is Delta."""
    name = unicodedata.name(letter, "?").split()[-1].lower().replace("lamda", "lambda")
    return name.title() if letter.isupper() else name


GREEK_LETTERS = {letter: greek_name(letter) for letter in "αβγδεζηθκλμνρστφψω"}
GREEK = list(GREEK_LETTERS.values())


def _pattern(kind: str) -> str:
    """Matches any spelling of a terminal, or of all of them."""
    spellings = [text for text, (own, _) in SYMBOLS.items() if kind in (own, "")]
    return "|".join(
        re.escape(text) + ("(?![a-zA-Z])" if re.search(r"\\[a-zA-Z]+$", text) else "")
        for text in sorted(spellings, key=len, reverse=True)
    )


SYMBOL, RELATION, DOTS = (f"(?:{_pattern(kind)})" for kind in ("", "RELATION", "_DOTS"))
GOAL_WORD = r"(?i:(?P<goal>min|max)(?:imi[sz](?:e[sd]?|ing|ation)|imum|imal)\b)"
SUPERLATIVE = (
    r"(?i:\b(?:(?P<most>largest|greatest|highest|biggest)|smallest|least|lowest)"
    r"(?:\s+possible)?\s+value\b)"
)
IN = r"(?:∈|\\in(?![a-zA-Z])|\bin\b|\bbelongs? to\b)"
_LETTER = r"[^\W\d_⁰¹²³⁴-⁹ⁿ¼-¾Σ]"
NAME = (
    rf"\\?{_LETTER}(?:{_LETTER}|\d){{0,30}}(?:_(?:\{{\\?\w{{1,12}}\}}|\\?[^\W_²³]{{1,20}})){{0,4}}"
)


def key_of(name: str) -> str:
    """One spelling for x_1, x_{1} and x₁."""
    name = re.sub("[ᵢⱼₖ]+", r"_\g<0>", name.replace("π", "pi"))
    name = re.sub(r"[\\{}]", "", unicodedata.normalize("NFKC", name))
    return re.sub(r"_(?=\d+$)", "", name)


def plain(character: str) -> str:
    """Word's italic 𝑥 and full-width signs become plain, one character for one."""
    if character > "~" and unicodedata.decomposition(character).startswith(("<font>", "<wide>")):
        return unicodedata.normalize("NFKC", character)[0]
    return character
