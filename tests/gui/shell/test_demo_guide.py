"""The demo, as a newcomer goes through it."""

import shutil

import pytest

import beatmark
from beatmark import demo
from beatmark.gui.panels.demo_guide import DemoGuide


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BEATMARK_HOME", str(tmp_path_factory.mktemp("demo")))
        return demo.prepare_demo()


@pytest.fixture
def guide(user, user_home, prepared):
    shutil.copytree(prepared, user_home / "demo" / prepared.name)
    user.command("demo")
    user.settle()
    return user.page.findChild(DemoGuide)


def test_contactless_auto_makes_the_fewest_errors_and_no_fusion_saw_the_reference(prepared):
    with beatmark.open(prepared) as review:
        scores = [review.compare(demo.REFERENCE_ID, each, match="two-pass", start_s=10) for each in demo.FUSION_IDS]
        assert all(each.replace(".csv", "_trust.csv") in review.entry_ids for each in demo.FUSION_IDS)
    own, *published = (score.fp + score.fn for score in scores)
    assert 0 < own < min(published), "the guide needs an error to correct"
    assert [score.overlap for score in scores] == [None] * 4


def test_the_guide_follows_a_disagreement_a_correction_and_a_save(user, guide):
    assert tuple(each.test.id for each in user.bench.comparisons.current) == demo.FUSION_IDS
    truth, before = user.beats(demo.REFERENCE_ID), user.beats(demo.AUTO_ID)
    user.press("Right", "Ctrl+S")
    assert guide.title.text() == "Step 1 of 3: Find a disagreement"
    user.press("D")
    assert (guide.title.text(), guide.action.text()) == ("Step 2 of 3: Correct it", "Go to its error")
    user.push(guide.action)
    assert guide.text.text().startswith("Press Enter to correct auto_contactless here")
    user.press("Return")
    assert guide.title.text() == "Step 3 of 3: Save"
    assert user.panel("compare").shared.text().startswith("auto_contactless: It has manual edits")
    user.press("Ctrl+Z")
    assert guide.title.text() == "Step 2 of 3: Correct it"
    user.press("Ctrl+Shift+Z", "Ctrl+S")
    assert guide.title.text().startswith("Saved.")
    with beatmark.open(user.bench.document.folder) as review:
        assert review.beats(demo.REFERENCE_ID).times_s.tolist() == truth
        assert abs(len(review.beats(demo.AUTO_ID)) - len(before)) == 1


def test_the_buttons_alone_lead_through(user, guide):
    for _ in range(4):
        user.push(guide.action)
    assert (guide.title.text().startswith("Saved."), user.bench.document.unsaved_count) == (True, 0)
    user.press("Right", "Delete")
    assert not any(each.isVisible() for each in user.page.findChildren(DemoGuide)), "it goes once the work goes on"


def test_the_steps_count_in_any_order(user, guide):
    user.press("Right", "Delete", "Ctrl+S")
    assert guide.title.text().startswith("Step 1")
    user.press("D")
    assert guide.title.text().startswith("Saved.")


def test_the_guide_can_be_closed_and_comes_back_with_the_demo(user, guide):
    user.push(guide.dismiss)
    user.press("D")
    assert user.bench.questions.current is not None
    assert not any(each.isVisible() for each in user.page.findChildren(DemoGuide))
    user.command("demo")
    user.command("demo")
    user.settle()
    assert sum(each.isVisible() for each in user.page.findChildren(DemoGuide)) == 1
