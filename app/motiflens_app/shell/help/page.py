"""A viewer for the manual's Markdown."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextBlockFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from motiflens_app.common import theme

_MARGIN = 20
_WIDEST_PICTURE = 960
_LINE_HEIGHT = 112  # per cent


class MarkdownView(QTextBrowser):
    """Shows Markdown with readable spacing. It follows no link itself, so it never goes online."""

    def __init__(self) -> None:
        super().__init__()
        self._text, self._folder = "", Path()
        self.setOpenLinks(False)
        self.setAccessibleName("Text")

    def show_text(self, markdown: str, folder: Path) -> None:
        self._text, self._folder = markdown, folder
        self.setSearchPaths([str(folder)])
        self.setMarkdown(markdown)
        self.document().setDocumentMargin(_MARGIN)
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()  # so that the page is laid out once, not after each change
        for block in self._blocks():
            self._space(block)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        cursor.endEditBlock()
        self._fit_pictures()

    def scroll_to(self, anchor: str) -> None:
        """Scroll to a heading, by the anchor that GitHub would give it."""
        top = 0.0
        for block in self._blocks():
            slug = re.sub(r"[^\w-]", "", block.text().lower().replace(" ", "-"))
            if anchor and block.blockFormat().headingLevel() and slug == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top() - 8
                break
        self.verticalScrollBar().setValue(int(top))

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _space(self, block: QTextBlock) -> None:
        cursor, look = QTextCursor(block), block.blockFormat()
        if look.hasProperty(QTextFormat.Property.BlockCodeFence):
            look.setBackground(QColor(theme.current().window))
            look.setNonBreakableLines(False)
        elif look.headingLevel():
            look.setTopMargin(20 * (look.headingLevel() > 1))
            look.setBottomMargin(6)
        elif cursor.currentTable() is None and "\ufffc" not in block.text():
            kind = QTextBlockFormat.LineHeightTypes.ProportionalHeight
            look.setLineHeight(_LINE_HEIGHT, kind.value)
        cursor.setBlockFormat(look)

    def _fit_pictures(self) -> None:
        """Scale the pictures to the width. The document's own scaling would be coarse."""
        ratio, room = self.devicePixelRatioF(), self.width() - 2 * _MARGIN - 24
        for block in self._blocks():
            for found in re.finditer("\ufffc", block.text()):
                cursor = QTextCursor(block)
                cursor.setPosition(block.position() + found.start())
                cursor.setPosition(cursor.position() + 1, QTextCursor.MoveMode.KeepAnchor)
                look = cursor.charFormat().toImageFormat()
                image = QImage(str(self._folder / look.name()))
                width = max(min(room, _WIDEST_PICTURE, image.width()), 1)
                smooth = Qt.TransformationMode.SmoothTransformation
                image = image.scaledToWidth(int(width * ratio), smooth)
                image.setDevicePixelRatio(ratio)
                kind = QTextDocument.ResourceType.ImageResource
                self.document().addResource(kind, QUrl(look.name()), image)
                look.setWidth(width)
                cursor.setCharFormat(look)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._text:
            self.show_text(self._text, self._folder)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setBorder(1)
    look.setBorderBrush(QColor(theme.current().border))
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderCollapse(True)
    look.setCellPadding(5)
    look.setTopMargin(6)
    look.setBottomMargin(10)
    table.setFormat(look)
