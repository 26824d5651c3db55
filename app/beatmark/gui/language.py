"""Translation, through Qt's translation files, following the system's language."""

import re
from functools import cache, lru_cache
from importlib.resources import files

from lxml import etree
from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from beatmark.model.protocol import MANOEUVRES
from beatmark.model.tracks import ARTEFACT_KINDS

CONTEXT = "Beatmark"
KNOWN_KINDS = frozenset({*ARTEFACT_KINDS, *(name for name, _ in MANOEUVRES)})
_TRANSLATED = ("de",)
_PLACEHOLDER = re.compile(r"\{(\d+)\}")
_JOINTS = (r"(\n)", r"(?<=[.?])( +)(?=\S)", r"(; )", r"(: )")
_installed: list[QTranslator] = []
_language = "en"


def use_language(application: QCoreApplication, wanted: str = "") -> None:
    """Take a language's code, or else the first of the system's languages that Beatmark has."""
    global _language
    codes = [wanted] if wanted else [name.partition("-")[0] for name in QLocale.system().uiLanguages()]
    _language = next((code for code in codes if code in ("en", *_TRANSLATED)), "en")
    while _installed:
        application.removeTranslator(_installed.pop())
    if _language != "en":
        qt_folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        for name, folder in (("qtbase", qt_folder), ("beatmark", str(files("beatmark_resources") / "translations"))):
            _installed.append(translator := QTranslator())
            translator.load(f"{name}_{_language}", folder)
            application.installTranslator(translator)
    tr_message.cache_clear()


def tr(text: str, *values: object) -> str:
    """Return the text in the user's language, with `{0}`, `{1}`… filled in."""
    translated = QCoreApplication.translate(CONTEXT, text)
    return translated.format(*values) if values else translated


def tr_kind(kind: str) -> str:
    """Translate a span's kind, unless it is the user's own word."""
    return tr(kind) if kind in KNOWN_KINDS else kind


@lru_cache(maxsize=4096)
def tr_message(text: str) -> str:
    """Translate a text that was put together below the window, which knows no Qt and writes English.

    It is matched against the sentences that the code can make, and what fills their gaps is translated in turn.
    """
    if _language == "en" or not re.search("[A-Za-z]{2}", text):
        return text
    if (translated := tr(text)) != text:
        return translated
    fitting = [
        (template, found)
        for part, pattern, template in _templates(_language)
        if part in text and (found := pattern.fullmatch(text))
    ]
    # A gap that holds whole sentences has more likely swallowed the next message.
    whole = [(template, found) for template, found in fitting if not any(". " in gap for gap in found.groups())]
    for template, found in whole[:1]:
        return _filled(template, found)
    for joint in _JOINTS:
        if len(parts := re.split(joint, text, maxsplit=1)) > 1:
            if fitting and not text.startswith(fitting[0][1].group(1) or "\0"):
                break
            return tr_message(parts[0]) + parts[1] + tr_message(parts[2])
    return _filled(*fitting[0]) if fitting else text


def _filled(template: str, found: re.Match[str]) -> str:
    gaps = [tr_message(gap) if gap != found.string else gap for gap in found.groups()]
    return _PLACEHOLDER.sub(lambda place: gaps[int(place[1])], tr(template))


@cache
def _templates(language: str) -> list[tuple[str, re.Pattern[str], str]]:
    """Return each sentence with gaps as its longest fixed part, a pattern and itself, the most specific first."""
    source = (files("beatmark_resources") / "translations" / f"beatmark_{language}.ts").read_bytes()
    templates = []
    for template in (element.text or "" for element in etree.fromstring(source).iter("source")):
        fixed, numbers = _PLACEHOLDER.split(template)[::2], _PLACEHOLDER.findall(template)
        if numbers and numbers == [str(number) for number in range(len(numbers))]:
            pattern = re.compile("(.*?)".join(map(re.escape, fixed)), re.DOTALL)
            templates.append((max(fixed, key=len), pattern, template))
    return sorted(templates, key=lambda each: -len(_PLACEHOLDER.sub("", each[2])))
