"""The indexes of a dataset's views. Results hold their views, so old views must give theirs up."""

import threading
import weakref
from typing import Any

_RECENT = 4


class Indexes(dict[tuple[object, ...], Any]):
    """What has been built on one view. Whoever holds this keeps it from being evicted."""


class IndexCache:
    """Keeps the indexes of the unfiltered view, and of the few others that were used last."""

    def __init__(self) -> None:
        self.unfiltered = Indexes()
        self._known = weakref.WeakValueDictionary[str, Indexes]()
        self._recent: dict[str, Indexes] = {}  # most recently used last
        self._lock = threading.Lock()

    def of(self, digest: str) -> Indexes:
        with self._lock:
            if (indexes := self._recent.pop(digest, None)) is None:
                indexes = self._known.setdefault(digest, Indexes())
            self._recent[digest] = indexes
            if len(self._recent) > _RECENT:
                del self._recent[next(iter(self._recent))]
            return indexes
