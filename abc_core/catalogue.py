"""The named test problems."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files

from abc_core.errors import SetupError


@dataclass(frozen=True)
class Entry:
    """One table of data/catalogue.toml."""

    name: str
    teaches: str
    formula: str
    best_f: float
    goal: str = "min"
    constraints: tuple[str, ...] = ()
    integers: tuple[str, ...] = ()
    bounds: list[list[float]] | None = None
    best_x: list[list[float]] | None = None
    range: list[float] | None = None
    best_at: float = 0.0
    least_dimensions: int = 1

    def bounds_for(self, dimensions: int | None) -> list[list[float]]:
        if self.bounds and dimensions in (None, len(self.bounds)):
            return self.bounds
        if self.range and (dimensions or 2) >= self.least_dimensions:
            return [self.range] * (dimensions or 2)
        has = len(self.bounds) if self.bounds else f"at least {self.least_dimensions}"
        raise SetupError(f"{self.name} has {has} variables. Change or leave out 'dimensions'.")

    def optima(self, dimensions: int) -> list[list[float]]:
        return self.best_x or [[self.best_at] * dimensions]


_TABLES = tomllib.loads(files("abc_core").joinpath("data/catalogue.toml").read_text("utf-8"))
CATALOGUE = {name: Entry(name, **table) for name, table in _TABLES.items()}
