"""abc-lab export."""

from argparse import Namespace
from pathlib import Path

from abc_ui.cli.files import setup_files, setup_from
from abc_ui.cli.writing import require_writable, write
from abc_ui.exports.formats import export


def command(options: Namespace) -> None:
    path = Path(options.output)
    require_writable([path], setup_files(options))
    write({path: export(setup_from(options), path.suffix.lstrip("."), step=options.step)})
    print(f"Wrote {path}")
