"""The cards of the filter panel, one for each thing that is filtered by."""

from collections.abc import Generator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from motiflens.graph import Categories, Filters, Histogram, View
from motiflens_app.common import theme
from motiflens_app.common.wording import shortened
from motiflens_app.document.filters.editor import FilterEditor, Subject
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.shell.filters.range_editor import RangeEditor
from motiflens_app.shell.filters.values_editor import ValuesEditor
from motiflens_app.widgets.controls import heading, plain_label

_LONGEST_TITLE = 80

_Profile = Histogram | Categories


class Card(QWidget):
    """A title, and a button that removes the filter."""

    removed = Signal()

    def __init__(self, title: str, kind: str) -> None:
        super().__init__()
        self.remove = QToolButton(autoRaise=True)
        self.remove.setIcon(theme.icon("close"))
        self.remove.setToolTip("Remove this filter")
        self.remove.setAccessibleName(f"Remove the filter {title}")
        self.remove.clicked.connect(self.removed)
        top, self._layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(heading(shortened(title, _LONGEST_TITLE)), 1)
        top.addWidget(plain_label(kind, muted=True, wrap=False))
        top.addWidget(self.remove)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(2)
        self._layout.addLayout(top)

    def refresh(self) -> None:
        """Show the filters as they are now."""

    def discard(self) -> None:
        self.hide()
        self.deleteLater()


class ColumnCard(Card):
    """Looks at a column on a worker, and then offers a range or its values."""

    def __init__(
        self,
        jobs: JobRunner,
        document: Document,
        columns: NodeColumns,
        editor: FilterEditor,
        subject: Subject,
    ) -> None:
        super().__init__(subject.title, "edges" if subject.of_edges else "nodes")
        self._document, self._editor, self._subject = document, editor, subject
        self.body: RangeEditor | ValuesEditor | None = None
        self.note = plain_label("Reading the column…", muted=True)
        self._layout.addWidget(self.note)
        self._columns = columns
        self._about = ""
        self._profile: Derived[_Profile] = Derived(
            jobs, self._inputs, self._look, [columns.changed]
        )
        self._profile.arrived.connect(self._receive)
        self._profile.changed.connect(self._enable)
        columns.want(self, [subject.node_column])
        self.refresh()

    def refresh(self) -> None:
        subject = self._subject
        self._profile.refresh()
        if self.body is not None:
            others = self.body.show_conditions(subject.conditions(self._editor.filters))
            lines = [self._about, *(f"Also: {one.description}" for one in others)]
            self.note.setText("\n".join(filter(None, lines)))
            self.note.setVisible(any(lines))

    def discard(self) -> None:
        self._profile.close()
        self._columns.want(self, [])
        super().discard()

    def _inputs(self) -> Inputs:
        """Return the view that gives the column's values, with the column if it is a node's."""
        subject, view = self._subject, self._document.view
        if subject.node_column is None:
            return (
                view.filtered(Filters(view.filters.edges))
                if subject.follows_edges
                else view.unfiltered,
            )
        column = self._columns.get(subject.node_column)
        return None if column is None else (view.unfiltered, column)

    def _look(self, view: View, *_column: object) -> Generator[None, None, _Profile]:
        return self._subject.profile(view)

    def _enable(self) -> None:
        if self.body is not None:
            self.body.setEnabled(self._inputs() is not None)

    def _receive(self) -> None:
        if (profile := self._profile.value) is None:
            return
        had_focus = self.remove.hasFocus() or (self.body is not None and self.body.hasFocus())
        if self.body is not None:
            self.body.hide()
            self.body.deleteLater()
        about = [f"{profile.missing:,} without a value."] * bool(profile.missing)
        if isinstance(profile, Histogram):
            self.body = RangeEditor(self._editor, self._subject, profile)
            about += ["Log scale."] * profile.is_logarithmic

        else:
            self.body = ValuesEditor(self._editor, self._subject, profile)
        self._about = " ".join(about)
        self._layout.insertWidget(1, self.body)
        if had_focus:
            self.body.setFocus()
        self.refresh()
