"""abc-lab worksheet."""

from argparse import Namespace
from pathlib import Path

from abc_core.links import LOCAL
from abc_core.words import counted
from abc_ui.cli.files import setup_files, setup_from
from abc_ui.cli.leftovers import leftovers
from abc_ui.cli.writing import require_writable, write
from abc_ui.exports.worksheets import Worksheets


def command(options: Namespace) -> None:
    folder = Path(options.output)
    require_writable([folder / "keys.html"])
    files = Worksheets(setup_from(options), options.versions, options.address or LOCAL).files()
    stale, changed = leftovers(folder, options.versions)
    new = {folder / name: content for name, content in files.items()}
    write(dict.fromkeys(stale) | new, setup_files(options))
    print(
        f"Wrote {counted(options.versions, 'version')} to {folder}. "
        "Print worksheets.html and keys.html, or hand out homework.html alone.\n"
        "Keep the folder: abc-lab mark needs it for the hand-ins."
    )
    if stale:
        options.notes.append(f"Removed {counted(len(stale), 'file')} of the earlier, larger set.")
    options.notes += (
        f"Kept {path}, which may hold your own work. It is no part of this set, so move it away."
        for path in changed
    )
