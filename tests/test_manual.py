"""The manual's examples run as they are written."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beatmark
from beatmark.plugin.catalogue import load_catalogue

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "sample_data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)[1]


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(ROOT / "sample_data" / "simulated-rest", tmp_path / "simulated-rest")


def test_the_script_runs(sample):
    out = subprocess.check_output(
        [sys.executable, "-c", example("scripting.md", "python")], cwd=sample.parent, text=True
    )
    review = beatmark.open(sample)
    assert re.match(r"Se (9\d|100) %, \+P (9\d|100) %\n500.0 mV", out)
    assert (review.beats("mine.csv").labels[5], 25.0 in review.artefacts("kEKG").starts_s) == ("V", True)


@pytest.mark.parametrize("how", ["dropped in", "installed"])
def test_the_plugin_runs(sample, tmp_path, user_home, how):
    (folder := user_home / "plugins" if how == "dropped in" else tmp_path / "package").mkdir()
    (folder / "tall_peaks.py").write_text(example("writing-plugins.md", "python"))
    if how == "installed":
        (folder / "pyproject.toml").write_text(example("writing-plugins.md", "toml"))
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=folder, check=True, capture_output=True
        )
        shutil.unpack_archive(next(folder.glob("dist/*.whl")), tmp_path / "site", "zip")
    command = [sys.executable, "-m", "beatmark", "run", "tall-peaks", sample, "--set", "height_percent=50"]
    subprocess.run(command, check=True, env=os.environ | {"PYTHONPATH": str(tmp_path / "site")})
    assert beatmark.open(sample).compare("EKG_Trig_A.csv", "EKG_tall.csv").se > 95


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_plugin_is_described():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in load_catalogue().plugins if f"`{name}`" not in manual] == []
