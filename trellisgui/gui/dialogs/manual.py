"""Shows the manual, which is the Markdown pages of docs/, in a window of its own."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from trellisgui.bundled import bundled
from trellisgui.gui.dialogs.sizing import resize_within
from trellisgui.gui.widgets.basic import row
from trellisgui.gui.widgets.guard import guarded

_MAX_PICTURE = 640  # pixels across
_LIST_WIDTH = 200  # pixels
_PAGE_MARGINS = 50  # pixels of a page's width that its margins and scroll bar take
_PICTURE_SCALE = 0.55  # the manual's pictures have more pixels than a page of this size needs
_SIZE = (940, 640)  # pixels, if the main window is large enough


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class _Page(QTextBrowser):
    """A _Page shows one page, with its pictures scaled down to fit it and sharp on a dense screen."""

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Return a picture or another file that the page refers to."""
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        image = QImage(str(bundled("docs") / QUrl(name).path()))
        room = self.window().width() - _LIST_WIDTH - _PAGE_MARGINS
        width = min(_MAX_PICTURE, room, image.width() * _PICTURE_SCALE) * self.devicePixelRatioF()
        image = image.scaledToWidth(int(width), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(self.devicePixelRatioF())
        return image


class ManualDialog(QDialog):
    """This dialog has the list of pages on the left, and the chosen page on the right."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("trellisgui manual")
        contents = (bundled("docs") / "index.md").read_text("utf-8")
        # The index links to each page as [title](file.md), so this maps file names to titles in the index's order.
        self._titles = {file: title for title, file in re.findall(r"\[(.+?)\]\((\S+?\.md)\)", contents)}
        self.pages = QListWidget()
        self.page = _Page()
        self.pages.setAccessibleName("Pages")
        self.pages.addItems(list(self._titles.values()))
        self.pages.setFixedWidth(_LIST_WIDTH)
        self.page.setAccessibleName("Page")
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(self._follow)
        self.pages.currentRowChanged.connect(self._open)
        self.setLayout(row(self.pages, self.page, spacing=0))
        resize_within(self, parent, *_SIZE)
        self.pages.setCurrentRow(0)

    def _open(self, index: int) -> None:
        """Show the page at this position in the list."""
        self.page.setMarkdown((bundled("docs") / list(self._titles)[index]).read_text("utf-8"))
        self.page.document().setDocumentMargin(18)

    def _follow(self, link: QUrl) -> None:
        """Turn to the page that a link names. A link to anything that the index does not list is ignored."""
        if link.path() in self._titles:
            self.pages.setCurrentRow(list(self._titles).index(link.path()))
