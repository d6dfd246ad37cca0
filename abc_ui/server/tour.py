"""Answers the tour. A whole class asks for the same few views."""

from functools import lru_cache
from urllib.parse import parse_qsl

from abc_ui.server.runs import as_json
from abc_ui.tour import syllabus


def view_of(query: str, yours: bytes) -> str:
    return _view(query, yours) if yours else _shared_view(query)


def _view(query: str, yours: bytes = b"") -> str:
    return as_json(syllabus.view(dict(parse_qsl(query)), yours))


_shared_view = lru_cache(maxsize=512)(_view)
