"""Translation of the window's texts."""

from PySide6.QtCore import QCoreApplication


def tr(text: str, *values: object) -> str:
    """Return the text in the user's language, with `{0}`, `{1}`… filled in."""
    translated = QCoreApplication.translate("Beatmark", text)
    return translated.format(*values) if values else translated
