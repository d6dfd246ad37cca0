"""Every limit on input. docs/limits.md lists them for users."""

from abc_core.errors import SetupError

FORMULA_CHARACTERS = 10_000
FORMULA_NESTING = 100
FORMULA_TERMS = 100_000  # once every sum is written out
CONSTRAINTS = 100
EQUATION_CHARACTERS = 1_000
EQUATION_TERMS = 300
EQUATION_DEPTH = 30
TITLE_CHARACTERS = 200
MAGNITUDE = 1e100  # of a bound, so that no move overflows

FILE_BYTES = 2 * 1024 * 1024
UNPACKED_BYTES = 20 * 1024 * 1024  # a workbook is a zip file
WORKBOOK_TAGS = 200_000
TABLE_CELLS = 50_000
LOG_BYTES = 16 * 1024 * 1024  # a working as text: CHECKED_ROWS with 10 variables, even in UTF-16
LOG_CELLS = 600_000
LOG_COLUMNS = 1_000
DRAWS = 50_000
LINK_CHARACTERS = 8_000
KEPT_CHARACTERS = 1_000_000  # a visitor's work, in their browser
KEPT_DESKS = 12

SOURCES = 10_000
VARIABLES = 1_000
CYCLES = 1_000_000_000
PATIENCE = 1_000_000
SEED = 2**53 - 1  # what a browser's numbers hold exactly
RUN_WORK = 10**12  # evaluations × operations in each

STEPPER_SOURCES = 200
STEPPER_ONLOOKERS = 400
STEPPER_VARIABLES = 100
STEPPER_CYCLES = 10_000
STEPPER_WORK = 10**10
CYCLE_WORK = 2_000_000  # a recorded cycle runs uncompiled, in one piece
DRAWS_WORK = 10_000_000  # and so do the cycles that use the draws
RECORD_SIZE = 30_000_000  # numbers in a run that is recorded whole
RECORD_WORK = 200_000_000
EXPORT_MOVES = 20_000
EXPORT_SIZE = 1_000_000
EXPORT_WORK = 20_000_000
GIF_FRAMES = 120
EVENT_ROWS = 20_000  # that the event log shows at a time
EVENT_WORK = 4_000_000

PAIR_EVALUATIONS = 20_000  # of each run that is shown beside another
PAIR_WORK = 10_000_000  # its curve is recorded uncompiled
PAIR_SIDES = 3

RUNS = 1_000
EXPERIMENT_ROWS = 500
EXPERIMENT_RUNS = 20_000
EXPERIMENT_WORK = 10**14
JOBS = 256
PAGE_WORK = 3 * 10**11  # one comparison on a shared server
PAGE_RUNS = 3_000
PAGE_QUEUE = 60
TASKS = 400  # of any kind, in the server's queue
OWN_TASKS = 10  # of one visitor
OWN_ALGORITHMS = 12  # that the page holds
KEPT_COMPARISONS = 5  # that a tab can go back to
KEPT_FORMS = 5  # of Compare, for Undo
HELD_COMPARISONS = 200  # finished ones in the server's memory
HELD_RUNS = 15_000  # likewise, at about 7 kB each
REPORT_ALGORITHMS = 40
REPORT_PROBLEMS = 60

CHECKED_ROWS = 25_000
CHECK_WORK = 20_000_000
SLIPS = 1_000  # after which a check ends
HAND_IN_ROWS = 300
HAND_INS = 1_000
HAND_IN_BYTES = 50 * 1024 * 1024  # of all together, unpacked
VERSIONS = 500
SHEET_SOURCES = 10
SHEET_VARIABLES = 5
SHEET_WORK = 300


def require(amount: float, limit: float, what: str, way_out: str) -> None:
    """Refuse an amount past its limit."""
    if amount > limit:
        raise SetupError(f"{what}: {amount:,.0f} is past the limit of {limit:,.0f}. {way_out}")


def require_few_cells(cells: int, log: bool = False) -> None:
    way_out = "Check fewer cycles." if log else "Drop some."
    require(cells, LOG_CELLS if log else TABLE_CELLS, "Cells in the table", way_out)
