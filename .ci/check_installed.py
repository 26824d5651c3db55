"""Run with the Python of an environment into which Beatmark was installed, from an empty folder."""

import os
import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

from beatmark.manual import TUTORIAL, manual_folder, manual_pages

beatmark = Path(sys.executable).with_name("beatmark")
demo = Path(os.environ["BEATMARK_HOME"]) / "demo" / "simulated-manoeuvres"
assert "site-packages" in str(files("beatmark"))
assert all((files(package) / "py.typed").is_file() for package in ("beatmark", "beatmark_plugins"))
assert beatmark.with_name("beatmark-window").exists()
assert "site-packages" in str(manual_folder())
pictures = re.findall(r'src="([^"]+)"', manual_pages()[TUTORIAL].html)
assert pictures
assert all((manual_folder() / picture).is_file() for picture in pictures)

subprocess.run([beatmark, "demo"], check=True)
assert demo.with_suffix(".png").stat().st_size > 50_000
subprocess.run(
    [beatmark, "compare", demo, "--reference", "EKG_Trig_A.csv", "--report", "report.html"],
    check=True,
    capture_output=True,
)
assert "Fusion2" in Path("report.html").read_text(encoding="utf-8")
for language in ("de", "en"):
    subprocess.run([beatmark, "snapshot", demo, f"{language}.png"], check=True, env=os.environ | {"LANGUAGE": language})
assert Path("de.png").read_bytes() != Path("en.png").read_bytes(), "the translation was not loaded"
print("The installed wheel works.")
