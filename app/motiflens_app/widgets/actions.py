"""Groups of QActions that keep their own enabled and checked states up to date."""

from collections.abc import Callable

from PySide6.QtCore import QObject, SignalInstance
from PySide6.QtGui import QAction, QKeySequence

from motiflens_app.common import theme
from motiflens_app.jobs.turns import once_a_turn

Condition = Callable[[], object]
EXPORT_ICON = "tray-arrow-down"


class ActionSet(QObject):
    """Related actions. A subclass makes them, then calls `refresh_on` with what affects them."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._conditions: dict[QAction, Condition] = {}
        self._states: dict[QAction, Callable[[], bool]] = {}

    def action(
        self,
        text: str,
        run: Callable[[], object] | None = None,
        keys: str = "",
        icon: str = "",
        *,
        when: Condition | None = None,
        short: str = "",
        tip: str = "",
    ) -> QAction:
        """Make an action that is enabled while `when` holds. `short` is its text on a button."""
        action = QAction(text, self)
        action.setIconText(short)
        action.setToolTip(tip)
        if keys:
            action.setShortcuts(QKeySequence.listFromString(keys))
        if icon:
            action.setIcon(theme.icon(icon))
            action.setIconVisibleInMenu(False)
        if run is not None:
            action.triggered.connect(lambda: run())
        if when is not None:
            self._conditions[action] = when
        return action

    def toggle(
        self,
        text: str,
        switch: Callable[[bool], None],
        state: Callable[[], bool],
        keys: str = "",
        icon: str = "",
        when: Condition | None = None,
    ) -> QAction:
        """Make a checkable action that calls `switch` and shows `state`."""
        action = self.action(text, lambda: switch(action.isChecked()), keys, icon, when=when)
        action.setCheckable(True)
        action.triggered.connect(self.refresh)
        self._states[action] = state
        return action

    def command_line(self, text: str, copy: Callable[[], object], when: Condition) -> QAction:
        """Make an action that copies the command line of a result."""
        short, tip = "Copy the command line", "Copy the command line that gives this result"
        return self.action(text, copy, icon="console-line", when=when, short=short, tip=tip)

    def refresh_on(self, *signals: SignalInstance) -> None:
        """Refresh now, and whenever one of these signals is emitted."""
        for changed in signals:
            changed.connect(self.refresh)
        self.refresh()

    @once_a_turn
    def refresh(self) -> None:
        for action, applies in self._conditions.items():
            action.setEnabled(bool(applies()))
        for action, state in self._states.items():
            action.setChecked(state())
