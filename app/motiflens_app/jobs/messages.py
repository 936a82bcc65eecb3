"""Short messages for the user."""

from PySide6.QtCore import QObject, Signal


class Messages(QObject):
    """Carries messages from whatever has something to say to the bars that show them."""

    warned = Signal(str)  # something went wrong; the banner shows it
    reported = Signal(str)  # something went well; the status bar shows it
