"""Floors under the accuracy on real records. tests/benchmarks/ecg_accuracy.py measures all of them."""

import numpy as np
import pytest

from beatmark.plugin import Channel
from beatmark_plugins.detection.ecg import ecg
from support.wfdb_records import load_record


@pytest.mark.parametrize(
    ("name", "least_f1"),
    [
        pytest.param("mitdb/104", 99.8, id="paced with bursts of noise"),
        pytest.param("mitdb/108", 98.5, id="tall P waves"),
        pytest.param("mitdb/203", 98.8, id="fibrillation with many shapes"),
        pytest.param("mitdb/207", 99.5, id="wide complexes"),
        pytest.param("nstdb/118e_6", 90.0, id="electrode motion"),
    ],
)
def test_hard_records_from_the_first_lead(name, least_f1):
    record = load_record(name)
    assert record.score(ecg(record.channels[:1]).times_s).f1 >= least_f1


def test_triggers_sit_where_cardiologists_put_them_whichever_way_up():
    record = load_record("mitdb/119")
    upright = record.channels[0]
    found_s = ecg([upright]).times_s
    assert np.mean(np.abs(record.score(found_s).offsets_s) <= 0.02) > 0.99
    inverted = Channel.from_values(500 - 1000 * upright.read(), rate_hz=upright.rate_hz)
    np.testing.assert_allclose(ecg([inverted]).times_s, found_s, atol=1e-3)


def test_two_noisy_leads_do_better_than_either():
    record = load_record("nstdb/118e_6")
    alone = [record.score(ecg([lead]).times_s).f1 for lead in record.channels]
    assert record.score(ecg(record.channels).times_s).f1 > max(alone)
