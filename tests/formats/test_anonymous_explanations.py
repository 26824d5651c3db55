"""A name that the user has taken off a track does not live on in a fusion's reasons and trust."""

import pytest

import beatmark
from beatmark.formats.exporting.anonymous import anonymised
from beatmark.formats.unisens.reading import read_recording
from beatmark.review.why import account_at
from support.explained import EXPLAIN, FOUND, write_failing_sensors


@pytest.mark.parametrize("named", ["input", "result", "neither"])
def test_a_former_name_is_not_exported(tmp_path, cli, named):
    folder = write_failing_sensors(tmp_path / "r")
    with beatmark.open(folder) as review:
        given = review.copy_track("truth.csv", "Meier" if named == "input" else "given")
        output = "Meier" if named == "result" else "fused"
        review.run("indicator-fusion", [given, FOUND[0]], output=output, parameters=EXPLAIN)
        if named != "neither":
            review.rename_track("Meier.csv", "neutral")
        review.save()
    assert cli("export", folder, tmp_path / "r.h5", "--anonymous")[0] == 0
    assert b"Meier" not in (tmp_path / "r.h5").read_bytes()
    hidden = anonymised(read_recording(folder).recording, folder)[0]
    fused = hidden.track("neutral.csv" if named == "result" else "fused.csv")
    assert bool(account_at(hidden, fused, 20).reason) == (named == "neither")
