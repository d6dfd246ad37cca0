"""A document as LaTeX that plain pdflatex compiles."""

import re
import unicodedata
from itertools import chain, groupby, pairwise
from urllib.parse import quote

from abc_core.formula.spellings import greek_name
from abc_ui import describe
from abc_ui.exports.document import (
    MODULE_MM,
    Block,
    Cell,
    Command,
    Document,
    Formula,
    Heading,
    Link,
    Picture,
    Statement,
    Table,
)

_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_MATH = {
    "−": "-", "·": r"\cdot", "≥": r"\ge", "≤": r"\le", "×": r"\times", "<": "<",
    ">": ">", "|": "|", "→": r"\to", "±": r"\pm", "′": "'", "√": r"\surd", "≠": r"\ne",
    **{letter: "\\" + greek_name(letter) for letter in _GREEK},
}  # fmt: skip
_SPECIAL = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "[": "{[}",
    "]": "{]}", "*": "{*}", "…": r"\dots{}", "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``",
    "”": "''", '"': "''", **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{sign: f"${math}$" for sign, math in _MATH.items()},
}  # fmt: skip
# Each page's foot has the running words and its number. \qr skips some dots, and inks some.
_FOR_SHEETS = (
    r"\makeatletter\def\@oddfoot{\small\rightmark\hfil\thepage}\makeatother",
    r"\setlength{\footskip}{7mm}\setlength{\parskip}{3pt}",
    rf"\newlength\qrdot\setlength\qrdot{{{MODULE_MM}mm}}",
    r"\def\qr#1,#2;{\kern#1\qrdot\vrule width#2\qrdot height\qrdot}",
)
_ROWS_ON_A_PAGE = 32
_GROUPED_ROWS = 48  # on upright paper, so that the papers' twelve problems make one table
_LATIN = set("áàâäãåçéèêëíìîïñóòôöõøúùûüýÿæœßłśźżćńčďěňřšťůžğşőű")


def escape(text: str) -> str:
    return "".join(map(_character, text))


def _character(c: str) -> str:
    if c in _SPECIAL:
        return _SPECIAL[c]
    if c.isascii() or c in _LATIN or (c.lower() in _LATIN and c != "ẞ"):
        return c if c.isprintable() else " "
    plain, shape = unicodedata.normalize("NFKC", c), unicodedata.decomposition(c)
    if plain.isascii() and plain.isalnum() and shape.startswith(("<sub>", "<super>")):
        return rf"\text{shape[1:].split('>')[0]}script{{{plain}}}"
    return f"(U+{ord(c):04X})"  # pdflatex has no letter for it


def as_latex(document: Document, blank: bool = False, titled: bool = True, a4: bool = False) -> str:
    """`blank` leaves out the answers. With `a4`, wide tables shrink to fit the paper."""
    body, widest, running = [], 0, False
    for block in chain([Heading(document.title)] * titled, document.blocks):
        body.append(_block(block, blank) + "\n")
        widest = max(widest, _millimetres(block, blank) if isinstance(block, Table) else 0)
        running |= isinstance(block, Heading) and bool(block.running)
    width = min(5000, 30 + widest)
    paper = "a4paper" if a4 or width <= 210 else f"paperwidth={max(297, width)}mm,paperheight=210mm"
    return "\n".join(
        [
            r"\documentclass[10pt]{article}",
            rf"\usepackage[{paper},margin=15mm]{{geometry}}",
            r"\usepackage{amsmath,graphicx}",
            r"\usepackage[hidelinks]{hyperref}",
            r"\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\tabcolsep}{4pt}",
            rf"\renewcommand{{\arraystretch}}{{{1.3 if blank else 1.1}}}",
            *_FOR_SHEETS * running,
            r"\begin{document}\raggedright" + r"\small" * running,
            *body,
            r"\end{document}",
            "",
        ]
    )


def _millimetres(table: Table, blank: bool) -> int:
    return round(1.9 * table.characters(blank))


def _block(block: Block, blank: bool) -> str:
    match block:
        case Heading():
            mark = rf"\markright{{{escape(block.running)}}}" * bool(block.running)
            return r"\clearpage" * block.new_page + rf"\section*{{{escape(block.text)}}}{mark}"
        case Link():
            return _link(block)
        case Statement():
            problem = block.problem
            pairs = describe.formulas(problem)
            formulas = [f"${latex}$" if latex else escape(text) for latex, text in pairs]
            return describe.statement(problem, formulas, escape)
        case Formula():
            return f"{escape(block.lead)} ${block.latex}$." if block.latex else escape(block.text)
        case Picture():
            size = r"width=\linewidth,height=0.8\textheight,keepaspectratio"
            image = rf"\includegraphics[{size}]{{{block.path}.pdf}}"
            return rf"{image}\par\nopagebreak {escape(block.text)}"
        case Command():
            words = escape(block.text).replace("--", "-{}-").replace(",", r",\allowbreak{}")
            return rf"\texttt{{{words}}}"
        case Table():
            return _table(block, blank)
    return escape(block)


def _link(link: Link) -> str:
    url = re.sub("([%#&])", r"\\\1", quote(link.url, safe=":/?#[]@!&'()*+,;=%"))
    words = escape(link.text).replace("/", r"/\allowbreak{}")
    words = rf"\parbox{{0.5\linewidth}}{{\raggedright\href{{{url}}}{{{words}}}}}"
    if link.code is None:
        return words
    rows = [rf"\hbox{{{_dots(row)}}}" for row in link.code.matrix]
    margin = r"\kern4\qrdot"  # the white that a scanner needs
    return "\n".join([rf"$\vcenter{{\offinterlineskip{margin}", *rows, rf"{margin}}}$\quad", words])


def _dots(row: bytearray) -> str:
    runs = [0] * row[0] + [len(list(run)) for _, run in groupby(row)]
    return "".join(rf"\qr{skip},{ink};" for skip, ink in zip(runs[::2], runs[1::2], strict=False))


def _cell(cell: Cell) -> str:
    power = re.fullmatch(r"(-?[\d.]+)e([-+]?\d+)", cell.text.replace("−", "-"))
    text = rf"${power[1]} \times 10^{{{int(power[2])}}}$" if power else escape(cell.text)
    text = "0" if power and cell.value == 0 else text
    return rf"\textbf{{\boldmath {text}}}" if cell.best else text


def _table(table: Table, blank: bool) -> str:
    """A plain tabular, which is right after one pass and can be copied into any report."""
    rule, end = ("|", r" \\ \hline") if blank else ("", r" \\")
    gaps = ["" if name in ("source", "trials") else r"\hspace{17mm}" for name in table.header]
    rows = [
        " & ".join(gap if blank and c.asked else _cell(c) for c, gap in zip(row, gaps, strict=True))
        + end
        for row in table.rows
    ]
    top = [
        rf"\begin{{tabular}}{{{rule}{('r' + rule) * len(table.header)}}} \hline",
        " & ".join(map(escape, table.header)) + r" \\ \hline",
    ]
    lines = [rf"\textbf{{{escape(table.title)}}}\par\nopagebreak"]
    # Wider than a usual report's text: let it shrink to fit wherever it is copied.
    fitted = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{% needs graphicx"
    before, after = ([fitted], "}") if _millimetres(table, blank) > 120 else ([], "")
    bottom = r"\hline" * (not blank) + r"\end{tabular}" + after
    for first, after_last in pairwise(_breaks(table)):
        lines += [*before, *top, *rows[first:after_last], bottom, ""]
    return "\n".join(lines)


def _breaks(table: Table) -> list[int]:
    """The rows at which pages begin, and the end. A group of rows stays under its first cell."""
    breaks, most = [0], _GROUPED_ROWS if table.grouped else _ROWS_ON_A_PAGE
    while (last := breaks[-1] + most) < len(table.rows):
        heads = (n for n in range(last, breaks[-1], -1) if table.rows[n][0].text)
        breaks.append(next(heads, last) if table.grouped else last)
    return [*breaks, len(table.rows)] if table.rows else []
