"""The list of motif islands. Choosing one peels it."""

from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from motiflens.motifs import Islands
from motiflens.peeling import islands_of
from motiflens.runtime import counted, pl
from motiflens_app.document.opened.document import Document
from motiflens_app.document.results.ranked_list import Figure, RankedList
from motiflens_app.features.split.model import BestSplit
from motiflens_app.widgets.cluster_table import ClusterTable
from motiflens_app.widgets.controls import plain_label

_ROWS_SHOWN = 4


class IslandList(QWidget):
    """The islands, if there are several."""

    def __init__(self, split: BestSplit, document: Document) -> None:
        super().__init__()
        self._split, self._document = split, document
        self._islands: Islands | None = None
        self.title = plain_label(muted=True, wrap=False)
        self.list = ClusterTable("Motif islands")
        self.list.horizontalHeader().hide()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.title)
        layout.addWidget(self.list)
        self.list.chosen.connect(split.choose_island)
        split.peel_changed.connect(self._refresh)
        split.run_ended.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        peel, opened = self._split.peel, self._document.opened
        islands = None if peel is None else islands_of(peel.peeling)
        if islands is None or opened is None:
            if not self._split.job.running:  # a new peel most likely has the same islands
                self.hide()
            return
        count = len(islands.sizes)
        self.setVisible(count > 1)
        if islands is not self._islands:
            self._islands = islands
            names = "With " + opened.nodes.labels.gather(islands.firsts)
            sizes = Figure("Size", pl.Series(islands.sizes), "count")
            self.list.show_list(RankedList("Island", names, (sizes,), numbers=islands.firsts))
            self.list.setFixedHeight(self.list.height_for(min(count, _ROWS_SHOWN)))
            self.title.setText(f"{counted(count, 'island')}. Click one to peel it.")
        around = self._split.request.around
        self.list.mark(None if around is None else int(islands.roots[around]))
