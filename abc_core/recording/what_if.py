"""Changes one bee's draws, and lets the run go on from there."""

from collections.abc import Mapping

from abc_core import limits
from abc_core.draws import DrawError
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_core.solve import check_draws


def with_draws(setup: Setup, row: int, draws: Mapping[str, float]) -> Setup:
    """Later rows are kept for as long as they still apply; then the seed takes over."""
    limits.require(row + 1, limits.DRAWS, "Rows of draws", "Try an earlier step.")
    rows = [*setup.draws, *[{}] * (row + 1 - len(setup.draws))]
    rows[row] = {**rows[row], **draws}
    changed = setup.changed(draws=rows)
    require_steppable(changed)
    try:
        check_draws(changed)
    except DrawError as error:
        if error.row <= row + 1:
            raise
        return setup.changed(draws=rows[: error.row - 1])
    return changed
