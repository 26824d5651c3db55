"""Text that is not plain ASCII, brought into one form.

A table has only a few words, too few for the libraries that tell code pages by statistics.
"""

import codecs
import locale
import re
import unicodedata
from contextlib import suppress

from beatmark.formats.text import decode

_BYTES_SAMPLED = 2**16
# Western text has its accents singly or in pairs, among plain letters.
_NOT_WESTERN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{3}|(?<![A-Za-z])[\xc0-\xff]{2}(?![A-Za-z])|(?:[\x81-\x9f][@-~\x80-\xfc]){2}"
)
# Words in cp1251: small letters with at most one capital among them, as in a unit, or capitals alone.
_SMALL, _CAPITAL = rb"[\xe0-\xff\xb8\xb3\xbf\xba]", rb"[\xc0-\xdf\xa8\xb2\xaf\xaa]"
_CYRILLIC_WORD = re.compile(rb"%s*%s?%s*|%s+" % (_SMALL, _CAPITAL, _SMALL, _CAPITAL))
_CYRILLIC_LETTERS = re.compile(rb"[\x80-\xff]+")
_CYRILLIC_SIGNS = re.compile(rb"(?<![\x80-\xff])[\xa0\xab\xb0\xb5\xb9\x96\x97]|[\xa0\xbb](?![\x80-\xff])")
# Each code page's punctuation and everyday characters, as bytes. The narrowest comes first.
_EVERYDAY = {
    "cp949": rb"[\xa1-\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x87-\x98][@-~\x80-\xfc]",
}
_WIDE_OFFSET = 0xFEE0  # from ASCII to the full-width forms
_AS_ASCII = {"−": "-"} | {chr(ord(plain) + _WIDE_OFFSET): plain for plain in "0123456789.+-"}


def guess_code_page(content: bytes) -> str:
    """Return the code page of Russian, Korean, Chinese or Japanese text. For Unicode and western text, nothing."""
    with suppress(UnicodeDecodeError):
        content.decode()
        return ""
    sample = b"\n".join(line for line in content.split(b"\n") if not line.isascii())
    sample = sample[: sample.find(b"\n", _BYTES_SAMPLED) + 1 or None]
    as_utf8 = re.findall(r"[^\0-\x7f]", sample.decode(errors="replace"))
    if not _NOT_WESTERN.search(sample) or as_utf8.count("\ufffd") <= max(len(as_utf8) / 4, 1):  # a stray byte in UTF-8
        return ""
    if all(map(_CYRILLIC_WORD.fullmatch, _CYRILLIC_LETTERS.findall(_CYRILLIC_SIGNS.sub(b" ", sample)))):
        return "cp1251"
    shares = {}
    for name, pattern in _EVERYDAY.items():
        with suppress(UnicodeDecodeError):
            letters = [letter for letter in sample.decode(name) if not letter.isascii()]
            usual = [each for each in letters if re.fullmatch(pattern, each.encode(name)) and not _is_rare_hangul(each)]
            shares[name] = len(usual) / len(letters)
    if (own := codecs.lookup(locale.getencoding()).name) in shares:  # Windows tells what its user writes
        return own
    return max((name for name in shares if shares[name] > 0.8), key=shares.__getitem__, default="")


def _is_rare_hangul(letter: str) -> bool:
    """Chinese read as Korean gives syllables with doubled consonants and odd endings."""
    return bool(
        re.search(
            r"SYLLABLE (GG|DD|BB|SS|JJ)|SYLLABLE .*(YAE|WAE|WE|[^AEIOUGNLMB]|L[GMB]|GG)$", unicodedata.name(letter, "")
        )
    )


def as_unicode(content: bytes, code_page: str) -> bytes:
    """Return UTF-8 with composed accents, and with numbers in ASCII."""
    text = content.decode(code_page, "replace") if code_page else decode(content).text
    for other, plain in _AS_ASCII.items():
        text = text.replace(other, plain)
    return unicodedata.normalize("NFC", text).encode()
