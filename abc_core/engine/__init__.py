"""The one engine. Start reading at phases.py.

These are plain functions on a `Hive`. They run as they stand, where a watcher can record and
script them, and `abc_core.compiled` hands the very same functions to Numba.
"""
