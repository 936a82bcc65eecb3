"""The choice of question, with its controls below it."""

from PySide6.QtWidgets import QTabBar, QVBoxLayout, QWidget

from motiflens_app.model.session import Session


class Questions(QWidget):
    def __init__(self, session: Session, around: QWidget, split: QWidget) -> None:
        super().__init__()
        self._split, self._pages = session.split, (around, split)
        self.tabs = QTabBar(usesScrollButtons=False, documentMode=True)
        self.tabs.setAccessibleName("Question")
        for title, tooltip in (
            ("Around a node", "What group is this node in?"),
            ("Best split", "What is the best-separated group?"),
        ):
            self.tabs.setTabToolTip(self.tabs.addTab(title), tooltip)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(8)
        for widget in (self.tabs, *self._pages):
            layout.addWidget(widget)
        self.tabs.currentChanged.connect(lambda tab: self._split.activate(tab == 1))
        self._split.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        tab = int(self._split.active)
        self.tabs.setCurrentIndex(tab)
        self._pages[1 - tab].hide()
        self._pages[tab].show()
