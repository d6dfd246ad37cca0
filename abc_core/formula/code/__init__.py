"""Whole functions in Python, MATLAB and R. They are parsed and unrolled, and never run.

Each language is parsed into the nodes of Python's `ast`. The unroller walks those with a symbol
for each variable, so loops, locals and matrices vanish, and one term is left. Start at program.py.
"""
