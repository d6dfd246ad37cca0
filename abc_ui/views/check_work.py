"""The work behind Check my working, which the queue can do without loading Streamlit."""

from abc_core import headway
from abc_core.checking.checker import check_tables
from abc_core.checking.report import Report
from abc_core.reading.workbook import is_workbook, unpacked_size
from abc_core.rules import RuleSet
from abc_core.setup import Setup

Table = bytes | str

_FEW_BYTES = 12_000  # about 150 rows
_FEW_OPERATIONS = 50_000  # rows × operations
_MARKUP = 10  # how many times larger a workbook is than its table as text


def is_light(setup: Setup, *tables: Table) -> bool:
    """As a table worked by hand is."""
    size = sum(map(_size, tables))
    return size <= _FEW_BYTES and size // 30 * setup.operations <= _FEW_OPERATIONS


def _size(table: Table) -> int:
    if isinstance(table, bytes) and is_workbook(table):
        return unpacked_size(table) // _MARKUP
    return len(table)


def checked(setup: Setup, start: Table, working: Table, usual: RuleSet | None) -> Report:
    """With its slips already in words."""
    headway.tell("reading the table")
    report = check_tables(setup, start, working, usual)
    headway.tell("finding the causes", 1)
    _ = report.slips
    return report
