"""Formulas: text → tokens → tree → tape. No text is ever run as code."""

import sys

# A level of brackets is several levels of tree, and the walks over a tree recurse.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 5_000))
