"""Reads the command line. Each command is the `command` of the module of its name."""

import argparse
import tomllib
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from typing import NoReturn

from abc_core.errors import SetupError
from abc_core.variants import VARIANTS
from abc_ui.site import SITE

_YOUR_OWN = """To try a search equation of your own, save this line as mine.json:

  {"equations": {"move": "best + phi*(x_r1 - x_r2)"}}

and run:

  abc-lab compare --algorithms abc,gabc,mine.json --problems sphere,ackley -o report.zip"""
_NUMBERS = {
    "runs": "of each algorithm on each problem (default: 30)",
    "dimensions": "variables, for problems that take any number (default: 30)",
    "evaluations": "each run's budget (default: 100000)",
    "sources": "food sources (default: 20)",
    "limit": "failed trials before a source is abandoned (default: sources*dimensions)",
    "seed": "the first run's; the others count on from it (default: 0)",
    "jobs": "runs at once (default: one for each core)",
}


def read(words: Sequence[str]) -> argparse.Namespace:
    """A command adds to `notes` what is to be said on standard error when it is done."""
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words = ["app", *words]
    return parser().parse_args(words, argparse.Namespace(notes=[]))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SetupError(f"{message}. See '{self.prog} --help'.")


def _version() -> str:
    try:
        return version("abc-lab")
    except PackageNotFoundError:  # run from a checkout
        project = tomllib.loads((SITE / "pyproject.toml").read_text("utf-8"))["project"]
        return str(project["version"])


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="abc-lab", description="Teaches the Artificial Bee Colony optimiser.")
    top.add_argument("--version", action="version", version=f"abc-lab {_version()}")
    commands = top.add_subparsers(dest="command", required=True)
    formats = ("table", "json", "csv")

    app = commands.add_parser("app", help="serve the app (the default)")
    app.add_argument("--port", type=int, help="default: the first free one from 8501")
    share = "open it to the classroom's network; ADDRESS is the one for the QR codes and links"
    app.add_argument("--share", nargs="?", const="", metavar="ADDRESS", help=share)

    run = commands.add_parser("run", help="print a run as the lectures' tables, or as data")
    export = commands.add_parser("export", help="write a run to a file")
    worksheet = commands.add_parser("worksheet", help="write exercise sheets and their keys")
    for command in (run, export, worksheet):
        command.add_argument("setup", metavar="SETUP", help="a setup file")
        command.add_argument("--seed", type=int)
    for command in (run, export):
        command.add_argument("--cycles", type=int)
        command.add_argument("--start", metavar="FILE", help="starting sources: CSV, TSV or Excel")
        command.add_argument("--draws", metavar="FILE", help="draws: CSV, TSV or Excel")
    run.add_argument("--format", choices=formats, default="table")
    endings = "ending in .html, .xlsx, .csv, .tex, .md, .svg, .png or .gif"
    export.add_argument("-o", "--output", metavar="FILE", required=True, help=endings)
    export.add_argument("--step", type=int, help="for a picture (default: the last)")
    worksheet.add_argument("--versions", type=int, default=1)
    worksheet.add_argument("-o", "--output", metavar="FOLDER", required=True)
    worksheet.add_argument("--address", help="of the ABC Lab that the keys link to")

    check = commands.add_parser("check", help="find the slips in a table or a program's log")
    check.add_argument("setup", metavar="SETUP", help="a setup file")
    check.add_argument("working", metavar="WORKING", help="a row for each bee: CSV, TSV or Excel")
    check.add_argument("--start", metavar="FILE", help="starting sources, if the table has none")
    check.add_argument("--format", choices=("table", "json"), default="table")

    mark = commands.add_parser("mark", help="mark a class's hand-ins")
    mark.add_argument("folder", metavar="FOLDER", help="that 'worksheet' wrote, or its zip")
    mark.add_argument("hand_ins", metavar="HAND-IN", nargs="+", help="a file, a folder or a zip")
    kinds = "also write marks (.xlsx, .csv, .json), common slips (.html) or all and feedback (.zip)"
    mark.add_argument("-o", "--output", metavar="FILE", help=kinds)
    mark.add_argument("--format", choices=formats, default="table")

    compare = commands.add_parser(
        "compare",
        help="compare algorithms over many seeded runs",
        epilog=_YOUR_OWN,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    algorithms = f"setup files, or any of {', '.join(VARIANTS)}"
    compare.add_argument("--algorithms", default="", metavar="A,B", help=algorithms)
    problems = "setup files, or names such as sphere, rastrigin, rosenbrock, ackley and g06"
    compare.add_argument("--problems", default="", metavar="P,Q", help=problems)
    compare.add_argument("--protocol", help="eabc-paper, eabc-paper-objective or sm-abc-paper")
    compare.add_argument("--sweep", metavar="NAME=A,B", help="such as limit=10,100,1000")
    for name, meaning in _NUMBERS.items():
        compare.add_argument(f"--{name}", type=int, metavar="N", help=meaning)
    compare.add_argument("--format", choices=formats, default="table")
    compare.add_argument("-o", "--output", metavar="FILE", help="also write the report, as a zip")

    site = commands.add_parser("site", help="build ABC Lab as static files, for any web host")
    site.add_argument("-o", "--output", metavar="FOLDER", required=True)
    return top
