"""Help opens the manual inside the program."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from beatmark.gui.dialogs.manual_window import ManualWindow
from beatmark.manual import manual_folder, manual_pages


@pytest.fixture
def manual(user):
    user.window.start_page.setFocus()
    user.press("F1")
    window = user.window.findChild(ManualWindow)
    user.qtbot.waitUntil(window.isActiveWindow)
    return window


def top_line(manual):
    QApplication.processEvents()
    corner = manual.browser.viewport().rect().topLeft()
    corner.setY(8)
    return manual.browser.cursorForPosition(corner).block().text()


def test_the_manual_lists_every_page_of_the_docs():
    assert set(manual_pages()) == {f"docs/{page.name}" for page in (manual_folder() / "docs").glob("*.md")}


def test_every_link_leads_to_a_section_and_none_leaves_the_manual():
    sections = {section.address for page in manual_pages().values() for section in page.sections}
    links = {link for page in manual_pages().values() for link in re.findall(r'href="([^"]*)"', page.html)}
    assert len(links) > 30
    assert links - sections == set()


def test_f1_opens_the_tutorial_first_and_later_the_page_that_was_left(user, manual):
    assert manual.browser.toPlainText().startswith("Tutorial")
    manual.browser.open_at("docs/hrv.md")
    manual.close()
    user.command("manual")
    assert (manual.isVisible(), manual.browser.address) == (True, "docs/hrv.md")
    user.command("tutorial")
    assert manual.browser.address == "docs/tutorial.md"


def test_a_link_goes_to_its_section_on_another_page_and_back(user, manual):
    browser = manual.browser
    browser.open_at("docs/reviewing.md")
    block = browser.document().find("has the measured figures").block()
    link = browser.document().find("Accuracy", block.position())
    link.setPosition(link.position() - 3)
    browser.setTextCursor(link)
    QTest.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=browser.cursorRect(link).center())
    assert (browser.address, top_line(manual)) == ("docs/accuracy.md#doubts", "Doubts")
    assert manual.contents.currentItem().text(0) == "Doubts"
    QTest.keyClick(browser, Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    assert browser.address == "docs/reviewing.md"


def test_a_search_opens_the_best_section_and_marks_the_words(manual):
    QTest.keyClick(manual.browser, Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(QApplication.focusWidget(), "BLIND reading")
    assert top_line(manual) == "A blind second reading"
    assert {mark.cursor.selectedText().lower() for mark in manual.browser.extraSelections()} == {"blind", "reading"}
    QTest.keyClicks(manual.search, " <b>(")
    assert (manual.contents.topLevelItemCount(), manual.nothing.isVisible()) == (0, True)
    manual.search.clear()
    assert manual.contents.topLevelItemCount() == len(manual_pages())


def test_pictures_follow_the_width_and_the_place_is_kept(user, manual):
    browser = manual.browser
    browser.open_at("docs/reviewing.md#correct-the-beats")
    address = browser.source().resolved("/docs/images/doubts.png")

    def picture_width():
        return browser.document().resource(QTextDocument.ResourceType.ImageResource.value, address).width()

    assert browser.viewport().width() - 60 < picture_width() <= browser.viewport().width()
    manual.resize(manual.width() - 150, manual.height())
    QApplication.processEvents()
    user.qtbot.waitUntil(lambda: picture_width() <= browser.viewport().width())
    assert (top_line(manual), browser.horizontalScrollBar().maximum()) == ("Correct the beats", 0)
