"""The files that commands read."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from abc_core.errors import SetupError, within
from abc_core.problem import problem_from_dict
from abc_core.reading.action_table import read_draws_table
from abc_core.reading.files import read_file, read_json
from abc_core.reading.notes import Note, noting
from abc_core.reading.start_table import read_start_table
from abc_core.setup import Setup


@contextmanager
def reading(path: str) -> Iterator[bytes]:
    """A file's content. Any error that it leads to names the file."""
    content = read_file(path)
    with within(path):
        yield content


@contextmanager
def _table(path: str, options: Namespace) -> Iterator[tuple[bytes, Note]]:
    """Likewise, with a way to note what was left out of it."""
    content = read_file(path)
    with noting(path, options.notes.append) as note:
        yield content, note


def setup_from(options: Namespace) -> Setup:
    """The setup file, with what the flags replace."""
    flags = {key: getattr(options, key, None) for key in ("cycles", "seed", "start", "draws")}
    with reading(options.setup) as content:
        data = read_json(content)
        if not isinstance(data, dict):
            raise SetupError("A setup is one JSON object, in braces.")
        problem = (
            problem_from_dict(data["problem"]) if flags["start"] and "problem" in data else None
        )
    data |= {key: flags[key] for key in ("cycles", "seed") if flags[key] is not None}
    if problem:
        with _table(str(flags["start"]), options) as (content, note):
            data |= {
                "start": [row.x for row in read_start_table(content, problem, note)],
                "sources": None,
            }
    with within(options.setup):
        setup = Setup.from_dict(data | ({"draws": None} if flags["draws"] else {}))
    if flags["draws"]:
        with _table(flags["draws"], options) as (content, note):
            rows = read_draws_table(content, setup.problem, setup.sources, note, setup.draw_columns)
            setup = setup.changed(draws=rows)
    return setup


def setup_files(options: Namespace) -> list[str]:
    """Those that `setup_from` reads."""
    return [name for key in ("setup", "start", "draws") if (name := getattr(options, key, None))]
