"""Runs side by side, on one clock of evaluations. What shows them is in player/web/pair."""
