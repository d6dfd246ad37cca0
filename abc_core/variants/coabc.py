"""Converge-onlookers ABC, reconstructed: the paper's own definition was not to hand."""

from abc_core.engine.hive import Hive
from abc_core.engine.sources import best_source
from abc_core.engine.variant import Variant


def find_leader(hive: Hive) -> None:
    hive.leader = best_source(hive)  # the onlookers can only improve it, so it stays the best


def follow_leader(hive: Hive) -> int:
    return hive.leader


VARIANT = Variant(
    name="coabc",
    title="COABC (reconstructed)",
    credit="after Luo, Wang and Xiao, 2013",
    idea="Every onlooker works on the colony's best source, so no probabilities are needed.",
    dance=find_leader,
    choose=follow_leader,
    pseudocode={"dance": "find the colony's best source", "choose": "each onlooker: i = that best"},
)
