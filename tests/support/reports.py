"""Reading a report as a person does."""

import html
import re
from pathlib import Path


def words(page):
    page = page.read_text(encoding="utf-8") if isinstance(page, Path) else page.decode()
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())
