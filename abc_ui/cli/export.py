"""abc-lab export."""

from argparse import Namespace
from pathlib import Path

from abc_ui.cli.files import setup_from, write
from abc_ui.exports.formats import export


def command(options: Namespace) -> None:
    path = Path(options.output)
    write(path, export(setup_from(options), path.suffix.lstrip("."), step=options.step))
    print(f"Wrote {path}")
