"""ABC for constrained problems, as Mezura-Montes and Cetina-Domínguez describe it."""

from abc_core.engine.hive import Hive
from abc_core.engine.moves import draw_partner, draw_phi, shown_as
from abc_core.engine.variant import Variant
from abc_core.formula.tape import ALL

MODIFICATION_RATE = 0.8


@shown_as(
    "{x} + {phi}·({x} − {partner})",
    "v = xᵢ + φⱼ(xᵢ − xₖ) where Rⱼ < 0.8",
    "moving each variable with chance 0.8",
)
def most_variables(hive: Hive, i: int) -> None:
    k = draw_partner(hive, i)
    hive.changed = ALL
    for j in range(hive.d):
        if hive.rng.random() < MODIFICATION_RATE:
            hive.v[j] = hive.x[i, j] + draw_phi(hive, j) * (hive.x[i, j] - hive.x[k, j])


VARIANT = Variant(
    name="constrained-abc",
    title="Constrained ABC",
    credit="Karaboga and Basturk, 2007",
    idea="Most variables move at once, each with its own φ, so a bee can follow a slanting edge.",
    employed_move=most_variables,
    onlooker_move=most_variables,
    scout_period=lambda sources, variables: sources * variables,
    epsilon=1e-3,
    pseudocode={"scout": "every N·D cycles, scout for one source"},
)
