"""The Export Figure dialog."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from motiflens import InputError
from motiflens.runtime import finish
from motiflens_app.common import theme
from motiflens_app.document.preferences import Preferences
from motiflens_app.figures.maker import FigureMaker
from motiflens_app.figures.picture import MM_AN_INCH, Picture
from motiflens_app.figures.settings import (
    BOTH,
    DPIS,
    FORMATS,
    MILLIMETRES,
    PLOT,
    POINTS,
    VIEW,
    FigureSettings,
)
from motiflens_app.jobs.runner import Job, JobRunner
from motiflens_app.project.exports import Exports
from motiflens_app.widgets.controls import choice, choose, plain_label

_CONTENTS = {VIEW: "The view", PLOT: "The plot", BOTH: "The view and the plot"}
_PREVIEW = QSize(720, 520)


class FigureDialog(QDialog):
    """Takes a figure's content, size and format, and shows it as it will be written."""

    def __init__(
        self,
        jobs: JobRunner,
        preferences: Preferences,
        maker: FigureMaker,
        exports: Exports,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self._preferences, self._maker, self._exports = preferences, maker, exports
        self.picture: Picture | None = None
        self._previewing = Job(jobs, self._show_preview)
        self.setWindowTitle("Export Figure")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedSize(_PREVIEW)
        self.preview.setAccessibleName("Preview")
        self.preview.setAutoFillBackground(True)
        self.preview.setBackgroundRole(QPalette.ColorRole.Mid)
        self.note = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)

        side, layout = QVBoxLayout(), QHBoxLayout(self)
        side.addLayout(self._form(FigureSettings.recalled(preferences)))
        side.addWidget(self.note)
        side.addStretch()
        side.addWidget(buttons)
        layout.setSpacing(14)
        layout.addWidget(self.preview)
        layout.addLayout(side)
        layout.setSizeConstraint(QHBoxLayout.SizeConstraint.SetFixedSize)
        buttons.accepted.connect(self._ask_file)
        buttons.rejected.connect(self.reject)
        maker.made.connect(self._receive)
        self.finished.connect(self._close)
        self._remake()

    @property
    def settings(self) -> FigureSettings:
        return FigureSettings(
            self.content.currentData() or VIEW,
            self.format.currentData(),
            self.across.value(),
            self.down.value(),
            self.dpi.value(),
            self.font_size.value(),
            self.white.isChecked(),
            self.legend.isChecked(),
        )

    def _form(self, last: FigureSettings) -> QFormLayout:
        contents = self._maker.contents
        self.content = choice("Show", "", {_CONTENTS[one]: one for one in contents})
        self.content.setMinimumContentsLength(max(map(len, _CONTENTS.values())) - 3)
        self.format = choice("Format", "", {one.upper(): one for one in FORMATS})
        if last.content in contents:
            choose(self.content, last.content)
        choose(self.format, last.format)
        self.across = self._number(last.width, MILLIMETRES, "mm")
        self.down = self._number(last.height, MILLIMETRES, "mm")
        self.dpi = self._number(last.dpi, DPIS, "dpi")
        self.dpi.setToolTip("Of a PNG, and of a graph with too many edges to be written as shapes")
        self.font_size = self._number(last.font_size, POINTS, "pt")
        self.white, self.legend = QCheckBox("White &background"), QCheckBox("&Legend")
        self.white.setChecked(last.is_white)
        self.legend.setChecked(last.has_legend)
        form = QFormLayout()
        for title, field in (
            ("&Show", self.content),
            ("&Format", self.format),
            ("&Width", self.across),
            ("&Height", self.down),
            ("&Resolution", self.dpi),
            ("F&ont size", self.font_size),
            ("", self.legend),
            ("", self.white),
        ):
            form.addRow(title, field)
        form.setRowVisible(self.white, theme.current() is theme.DARK)
        self.content.activated.connect(self._remake)
        self.format.activated.connect(self._describe)
        for box in (self.white, self.legend):
            box.toggled.connect(self._remake)
        return form

    def _number(self, value: int, allowed: range, unit: str) -> QSpinBox:
        box = QSpinBox(minimum=allowed[0], maximum=allowed[-1], suffix=f" {unit}")
        box.setValue(value)

        box.valueChanged.connect(self._remake)
        return box

    def _remake(self) -> None:
        self.picture = None
        self._previewing.stop()
        self.export.setEnabled(False)
        self._say("Drawing…")
        try:
            self._maker.make(self.settings)
        except InputError as error:
            self.preview.clear()
            self._say(str(error), QPalette.ColorRole.BrightText)

    def _receive(self, picture: Picture) -> None:
        self.picture, (across, down) = picture, picture.millimetres
        fit = min((_PREVIEW.width() - 16) / across, (_PREVIEW.height() - 16) / down)
        dpi = fit * MM_AN_INCH * self.devicePixelRatioF()

        def draw() -> Iterator[bytes | None]:
            yield (yield from picture.png(dpi))

        self._previewing.start(draw, awaited=True)
        self.export.setEnabled(True)
        self.export.setDefault(True)
        self._describe()

    def _describe(self) -> None:
        if self.picture is not None:
            settings = self.settings
            pixels = "{:,} × {:,} pixels.".format(*self.picture.pixels(settings.dpi))
            self._say(pixels if settings.format == "png" else "Text stays text, and can be edited.")

    def _say(
        self, text: str, role: QPalette.ColorRole = QPalette.ColorRole.PlaceholderText
    ) -> None:
        self.note.setText(text)
        self.note.setForegroundRole(role)

    def _show_preview(self, png: bytes) -> None:
        pixmap = QPixmap()
        pixmap.loadFromData(png)
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self.preview.setPixmap(pixmap)

    def _ask_file(self) -> None:
        if (picture := self.picture) is not None:
            settings, exports = self.settings, self._exports
            settings.remember(self._preferences)
            self.accept()
            exports.ask_figure(settings.format, lambda path: _encoded(picture, settings, path))

    def _close(self) -> None:
        self._maker.made.disconnect(self._receive)
        self._maker.stop()
        self._previewing.close()


def _encoded(picture: Picture, settings: FigureSettings, path: Path) -> bytes:
    """The figure in the format that the file's name asks for."""
    match path.suffix.lower():
        case ".svg":
            return picture.svg()
        case ".png":
            return finish(picture.png(settings.dpi))
        case ".pdf":
            return finish(picture.pdf())
    raise InputError(f"Cannot write {path}: its name must end in .pdf, .svg or .png.")
