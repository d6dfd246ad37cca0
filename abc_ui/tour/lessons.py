"""Work that release 1.0 kept names a lesson and its controls. They open the matching scenes."""

from collections.abc import Mapping
from typing import Any

from abc_core.variants import VARIANTS

SCENES = {
    "A swarm and its bees": "hive",
    "The move": "move",
    "Objective and fitness": "fitness",
    "Share or scaled": "scaled",
    "Spin the wheel": "wheel",
    "The three phases, in code": "code",
    "The limit": "limits",
    "Why memorise the best": "memory",
    "Explore or exploit": "sizes",
    "Variants": "variants",
    "ABC, PSO and ACO race": "race",
    "Notation": "notation",
}
# Each field's scene and control, and the values that have another name there.
_CONTROLS: dict[str, tuple[str, str, Mapping[str, str]]] = {
    "limit-limit": ("limits", "limit", {}),
    "memory-limit": ("memory", "limit", {}),
    "balance-problem": ("sizes", "field", {"sphere": "One bowl", "schwefel": "A rugged field"}),
    "balance-sources": ("sizes", "sources", {}),
    "variant": ("variant", "variant", {name: it.title for name, it in VARIANTS.items()}),
    "race-problem": (
        "race",
        "problem",
        {n: n.title() for n in ("rastrigin", "himmelblau", "rosenbrock", "ackley", "schwefel")},
    ),
    "race-seed": ("race", "seed", {}),
    "phases-rules": ("code", "rules", {}),
    "phases-part": ("code", "part", {}),
    "notation-swarm": ("notation", "swarm", {}),
}


def starts(fields: Mapping[str, Any]) -> dict[tuple[str, str], str]:
    """The values at which controls open, by scene and control."""
    return {
        (scene, control): renamed.get(str(fields[key]), str(fields[key]))
        for key, (scene, control, renamed) in _CONTROLS.items()
        if key in fields
    }
