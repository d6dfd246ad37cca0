"""Numba's cache on disk, made to doubt its files.

Numba raises on a file that is cut short, at every try, and runs damaged machine code as it is.
"""

import hashlib
import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

_SEAL = hashlib.sha256().digest_size


class _SealedFiles(IndexDataCacheFile):
    """What is damaged counts as missing, so it is compiled and written again."""

    def save(self, key: Any, data: Any) -> None:
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        # Two processes that compile at once may both take the same file's name.
        kept_for, data = super().load(key) or (None, None)
        return data if kept_for == key else None

    def _dump(self, value: Any) -> bytes:
        content: bytes = super()._dump(value)
        return content + hashlib.sha256(content).digest()  # pickle ignores what follows its end

    def _load_data(self, name: str) -> Any:
        sealed = Path(self._data_path(name)).read_bytes()
        whole = hashlib.sha256(sealed[:-_SEAL]).digest() == sealed[-_SEAL:]
        return pickle.loads(sealed) if whole else None

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # a damaged pickle can raise anything
            return {}


class _Cache(FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _SealedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, ValueError):  # a full disk, or a damaged name in the index
            super().save_overload(signature, compiled)


def kept_on_disk(dispatcher: Any) -> Any:
    """In place of `cache=True`."""
    with suppress(RuntimeError):  # nowhere to keep a cache
        dispatcher._cache = _Cache(dispatcher.py_func)
    return dispatcher
