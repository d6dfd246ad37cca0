"""How the benchmarks print."""

import os
import platform


def table(*header: str) -> None:
    print(f"\nPython {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}\n")
    row(*header)
    row(*["---"] * len(header))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def against(met: bool, target: str) -> str:
    return f"{target}: {'met' if met else 'MISSED'}"
