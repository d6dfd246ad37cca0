"""What `python start.py test` runs. Any argument but --quick goes to pytest."""

import subprocess
import sys

from tests import programs


def pytest_command(arguments: list[str]) -> list[str]:
    """Two processes, with the browser's tests all in one. See conftest.py."""
    chosen = ["-m", "not slow"] if "--quick" in arguments else []
    others = [word for word in arguments if word != "--quick"]
    return [
        "pytest",
        "-q",
        "-n",
        "2",
        "--dist",
        "loadgroup",
        "--no-loadscope-reorder",
        *chosen,
        *others,
    ]


def main() -> int:
    programs.install_missing()
    node, python = programs.node(), [sys.executable, "-m"]
    contracts = "from importlinter.cli import lint_imports_command; lint_imports_command()"
    checks = {
        "ruff": [*python, "ruff", "check"],
        "ruff format": [*python, "ruff", "format", "--check"],
        "import-linter": [sys.executable, "-c", contracts],
        "mypy": [*python, "mypy"],
        "tsc": [*node, "node_modules/typescript/bin/tsc"],
        "prettier": [
            *node,
            "node_modules/prettier/bin/prettier.cjs",
            "--check",
            "abc_ui/**/*.{js,css}",
        ],
        "pytest": [*python, *pytest_command(sys.argv[1:])],
    }
    failed = []
    for name, command in checks.items():
        print(f"== {name}", flush=True)
        if subprocess.run(command, cwd=programs.ROOT).returncode:
            failed.append(name)
    if failed:
        print(f"Failed: {', '.join(failed)}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
