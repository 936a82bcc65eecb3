"""What is remembered from one start to the next."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QSettings, Signal

from motiflens import InputError
from motiflens.io import ReadOptions
from motiflens_app.common.folders import resource, settings_file
from motiflens_app.document.graph_source import GraphSource

_Value = TypeVar("_Value", bool, str, list[Any])
_MOST_RECENT = 10


class Preferences(QObject):
    """The values in settings.ini, each as JSON.

    A value that is missing or damaged has its default. Unknown values are left in the file.
    """

    value_changed = Signal(str)  # its name

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._file = QSettings(str(settings_file()), QSettings.Format.IniFormat, self)

    def get(self, name: str, default: _Value) -> _Value:
        with suppress(ValueError, RecursionError):
            if isinstance(value := json.loads(str(self._file.value(name))), type(default)):
                return value
        return default

    def put(self, name: str, value: object) -> None:
        if self._file.value(name) != (text := json.dumps(value)):
            self._file.setValue(name, text)
            self.value_changed.emit(name)

    def close(self) -> None:
        self._file.sync()

    @property
    def csv_separator(self) -> str:
        return ";" if self.get("semicolons", False) else ","

    @csv_separator.setter
    def csv_separator(self, mark: str) -> None:
        self.put("semicolons", mark == ";")

    @property
    def recent(self) -> list[GraphSource]:
        """The recent files, newest first, each with its node tables and reading options."""
        sources = []
        for entry in self.get("recent", list[Any]()):
            with suppress(LookupError, TypeError, AttributeError, InputError):
                names = [entry["nodes"], *entry.get("more_nodes", ())]
                nodes = [Path(name) for name in names if name is not None]
                options = ReadOptions(**entry["options"])
                sources.append(GraphSource.file(Path(entry["path"]), nodes, options))
        return sources

    def remember(self, source: GraphSource) -> None:
        """Put a file at the top of the recent ones, unless it is a sample or a recovery copy."""
        if not isinstance(source.edges, Path) or source.recovered_state is not None:
            return
        path = source.edges.absolute()
        if path.is_file() and path.parent != resource("samples"):
            self._file.sync()  # another window may have added some
            others = [one for one in self.recent if one.edges != path]
            self.put("recent", list(map(_entry, [source, *others][:_MOST_RECENT])))

    def forget_recent(self) -> None:
        self.put("recent", [])


def _entry(source: GraphSource) -> dict[str, object]:
    tables = [str(path.absolute()) for path in source.nodes]
    return {
        "path": str(Path(str(source.edges)).absolute()),
        "nodes": next(iter(tables), None),
        "more_nodes": tables[1:],
        "options": asdict(source.options),
    }
