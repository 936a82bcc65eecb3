"""Small widgets, and helpers for them, that several panels use."""

import html
from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QColor,
    QFontMetrics,
    QIcon,
    QKeyEvent,
    QPainter,
    QPainterPath,
    QPalette,
    QPixmap,
    QStandardItemModel,
    QTransform,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QSizePolicy,
    QSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from motiflens import InputError
from motiflens.runtime import printable, quoted
from motiflens_app.common import theme


def plain_label(text: str = "", *, muted: bool = False, wrap: bool = True) -> QLabel:
    """A label that never reads its text as markup, and never widens its panel."""
    label = QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    if wrap:
        policy = label.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        label.setSizePolicy(policy)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def heading(text: str = "", scale: float = 1.0) -> QLabel:
    label = plain_label(text)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def aligned_row(form: QFormLayout, box: QComboBox) -> None:
    """Add a box under its own name, in line with those of the other panels."""
    form.addRow(box.accessibleName(), box)
    form.labelForField(box).setMinimumWidth(box.fontMetrics().horizontalAdvance("Colour by"))


def column(*widgets: QWidget, grows: QWidget) -> QWidget:
    """Stack widgets with no margins. The one that `grows` takes the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is grows))
    return holder


def search_field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name)
    field.addAction(theme.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
    # Qt's own button for clearing would add nearly a tenth of a second to the start.
    clear = field.addAction(theme.icon("close-circle"), QLineEdit.ActionPosition.TrailingPosition)
    clear.setText("Clear")
    clear.setVisible(False)
    clear.triggered.connect(field.selectAll)
    clear.triggered.connect(field.backspace)  # which counts as the user's edit
    field.textChanged.connect(lambda text: clear.setVisible(bool(text)))
    field.setAccessibleName(name)
    return field


def combo_box(name: str) -> QComboBox:
    """A combo box that a long entry does not widen."""
    box = QComboBox(minimumContentsLength=8)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    return box


def choice(name: str, tooltip: str, options: Mapping[str, object]) -> QComboBox:
    """A combo box with an entry for each text in `options`, holding that text's value."""
    box = combo_box(name)
    box.setToolTip(tooltip)
    for text, value in options.items():
        box.addItem(text, value)
    return box


def choose(box: QComboBox, value: object) -> None:
    """Select the entry that holds this value."""
    box.setCurrentIndex([box.itemData(row) for row in range(box.count())].index(value))


def offer(box: QComboBox, row: int, obstacle: str) -> None:
    """Enable an entry, unless there is an obstacle, which then is its tooltip."""
    model = box.model()
    assert isinstance(model, QStandardItemModel)
    model.item(row).setEnabled(not obstacle)
    model.item(row).setToolTip(obstacle)


def check_one(buttons: Iterable[QAbstractButton], chosen: QAbstractButton) -> None:
    """Check one button of a group and make it the only Tab stop. Arrow keys reach the others."""
    chosen.setChecked(True)
    for button in buttons:
        is_stop = button is chosen
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus if is_stop else Qt.FocusPolicy.NoFocus)


def show_number(spin: QSpinBox, number: int) -> None:
    """Set a spin box without emitting its signals."""
    if spin.value() != number:  # otherwise each snapshot would undo the typing
        spin.blockSignals(True)
        spin.setValue(number)
        spin.blockSignals(False)


def typed_number(title: str, text: str, *, whole: bool) -> float:
    """Parse what the user typed, or raise an InputError that names the field."""
    try:
        return int(text) if whole else float(text.replace(",", "."))
    except ValueError:
        noun = "whole number" if whole else "number"
        raise InputError(f"{title} must be a {noun}, not {quoted(text)}.") from None


def plain_tooltip(text: str) -> str:
    """Escape text for a tooltip, which would otherwise guess whether it is markup."""
    return f'<p style="white-space: pre-wrap">{html.escape(text[:1000])}</p>'


def action_button(action: QAction, *, text: bool = True) -> QToolButton:
    button, styles = QToolButton(), Qt.ToolButtonStyle
    button.setDefaultAction(action)
    button.setToolButtonStyle(
        styles.ToolButtonTextBesideIcon if text else styles.ToolButtonIconOnly
    )
    button.setAutoRaise(not text)
    button.setIconSize(QSize(18, 18))
    return button


def segment(choose: Callable[[], object]) -> QToolButton:
    """One of a row of buttons that share the row's width, and of which one is pressed."""
    button = QToolButton()
    button.setCheckable(True)
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    button.clicked.connect(lambda: choose())
    return button


def press_segment(button: QToolButton, is_pressed: bool) -> None:
    button.setChecked(is_pressed)
    font = button.font()
    font.setBold(is_pressed)  # in the dark theme, a pressed button hardly shows
    button.setFont(font)


def disclosure(text: str, details: QWidget) -> QToolButton:
    """A button that shows and hides the details."""
    button = QToolButton()
    button.setText(text)
    button.setCheckable(True)
    button.setAutoRaise(True)
    button.setIcon(theme.icon("tune-variant"))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.toggled.connect(details.setVisible)
    details.hide()
    return button


class _TallRows(QStyledItemDelegate):
    """An item delegate that adds a little height to each row."""

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        return QSize(super().sizeHint(option, index).width(), _row_height(option.fontMetrics))


def _row_height(metrics: QFontMetrics) -> int:
    return metrics.height() + 3


class ShortList(QTreeWidget):
    """A list whose rows hold a name and some numbers.

    `columns` gives the column titles or, for a list with no header, the number of columns.
    """

    chosen = Signal(int)
    hovered = Signal(int)  # -1 for none

    def __init__(self, name: str, columns: list[str] | int) -> None:
        super().__init__(columnCount=columns if isinstance(columns, int) else len(columns))
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setItemDelegate(_TallRows(self))
        self.setMouseTracking(True)
        self.setIconSize(QSize(13, 13))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHeaderHidden(isinstance(columns, int))
        if not isinstance(columns, int):
            self.setHeaderLabels(columns)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(lambda index: self.chosen.emit(index.row()))
        self.entered.connect(lambda index: self.hovered.emit(index.row()))

    @property
    def row_height(self) -> int:
        return _row_height(self.fontMetrics())

    def add(self, cells: list[str], tooltip: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self, [printable(cell[:200]) for cell in cells])
        for at in range(len(cells)):
            item.setToolTip(at, plain_tooltip(tooltip))
            if at:
                item.setTextAlignment(
                    at, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
        return item

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.chosen.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(-1)


def swatch(colour: str, shape: QPainterPath | None = None) -> QIcon:
    """A colour sample as an icon: a disc, or a shape one unit wide around the origin."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        if shape is None:
            painter.drawEllipse(6, 6, 36, 36)
        else:
            painter.drawPath(QTransform(38, 0, 0, 38, 24, 24).map(shape))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
