"""Gbest-guided ABC."""

from abc_core.engine.hive import Hive
from abc_core.engine.moves import draw_partner, draw_phi, draw_variables, shown_as
from abc_core.engine.variant import Variant
from abc_core.engine.watch import given, tell
from abc_core.formula.tape import ALL


@shown_as(
    "{x} + {phi}·({x} − {partner}) + {psi}·({best} − {x})",
    "v = xᵢ + φ(xᵢ − xₖ) + ψ(best − xᵢ)",
    "pulled towards the best so far",
)
def guided(hive: Hive, i: int) -> None:
    first, last = draw_variables(hive)
    k = draw_partner(hive, i)
    phi = draw_phi(hive, ALL)
    psi = given(hive, "psi", 1.5 * hive.rng.random())
    tell(hive, "guide", hive.best)
    for j in range(first, last):
        x = hive.x[i, j]
        hive.v[j] = x + phi * (x - hive.x[k, j]) + psi * (hive.x[hive.best, j] - x)


VARIANT = Variant(
    name="gabc",
    title="GABC",
    credit="Zhu and Kwong, 2010",
    idea="Every move is also pulled towards the best point so far, by a random ψ in [0, 1.5].",
    employed_move=guided,
    onlooker_move=guided,
)
