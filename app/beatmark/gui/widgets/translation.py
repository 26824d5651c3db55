"""Translation, through Qt's translation files, following the system's language."""

import re
from functools import lru_cache
from importlib.resources import files

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from beatmark.model.labels import IRREGULAR_RHYTHM
from beatmark.model.messages import Message, Numeral
from beatmark.model.protocol import MANOEUVRES
from beatmark.model.tracks import ARTEFACT_KINDS

CONTEXT = "Beatmark"
_NO_DIAGNOSIS = "possible atrial fibrillation or flutter, no diagnosis"  # the comment of an irregular span
KNOWN_KINDS = frozenset({*ARTEFACT_KINDS, IRREGULAR_RHYTHM, _NO_DIAGNOSIS, *(name for name, _ in MANOEUVRES)})
_TRANSLATED = ("de",)
_SEPARATOR = re.compile(r"(?<=\d)[.,](?=\d)")
_installed: list[QTranslator] = []
_separators: dict[str, str] = {}  # the language's own for the English ones; empty for English


def use_language(application: QCoreApplication, wanted: str = "") -> None:
    """Take a language's code, or else the first of the system's languages that Beatmark has."""
    codes = [wanted] if wanted else [name.partition("-")[0] for name in QLocale.system().uiLanguages()]
    language = next((code for code in codes if code in ("en", *_TRANSLATED)), "en")
    while _installed:
        application.removeTranslator(_installed.pop())
    QLocale.setDefault(locale := QLocale(language))
    _separators.clear()
    if language != "en":
        _separators.update({".": locale.decimalPoint(), ",": locale.groupSeparator()})
        qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        for name, folder in (("qtbase", qt_folder), ("beatmark", str(files("beatmark_resources") / "translations"))):
            _installed.append(translator := QTranslator())
            translator.load(f"{name}_{language}", folder)
            application.installTranslator(translator)
    _translated.cache_clear()


def tr(text: object, *values: object) -> str:
    """Translate a text of ours: a fixed one, a template with its values, a message, or an error."""
    if type(text) is str and not values:
        return _translated(text)
    message = Message(text, *values) if values or not isinstance(text, Message) else text
    template = _translated(message.template)
    return template.format(*map(tr_message, message.arguments)) if message.arguments else template


@lru_cache(maxsize=4096)
def _translated(template: str) -> str:
    # Qt would cut a text at a null, and refuse the surrogates of an undecodable file name.
    known = template.replace("\n", " ").isprintable()
    return QCoreApplication.translate(CONTEXT, template) if known else template


def tr_message(text: str) -> str:
    """Translate a text that may as well be the user's own, and so only if it is a message or a numeral."""
    return tr(text) if isinstance(text, Message) else tr_number(text) if isinstance(text, Numeral) else text


def tr_number(text: str) -> str:
    """Give the numbers in a text, such as `1,985.5 ms`, the language's separators. It must hold no user's words."""
    return _SEPARATOR.sub(lambda found: _separators[found[0]], text) if _separators else text


def tr_kind(text: str) -> str:
    """Translate a text that may also be one of the kinds of span that Beatmark offers."""
    return tr(text) if text in KNOWN_KINDS else tr_message(text)
