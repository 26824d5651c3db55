"""Suggested labels and irregular rhythm, against cardiologists' labels. The floors only guard what was reached."""

import functools
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import beatmark
from beatmark.model.signals import crop
from beatmark.plugin import Beats, Channel, Context, PluginError, SensorKind, Spans
from beatmark.plugin.dsp import classify_beats, resample
from beatmark_plugins.detection.auto import auto
from beatmark_plugins.detection.ecg import ecg
from beatmark_plugins.hrv import hrv
from beatmark_plugins.labelling.beats import label_beats
from beatmark_plugins.labelling.rhythm import irregular_rhythm
from support.data import real_data
from support.label_scores import class_scores, confusion, overlap_s, reference_labels, scores
from support.wfdb_records import load_record


@functools.cache
def detected(name, length_s=900):
    """Return a record's beginning, and the beats of `ecg` in it."""
    record = load_record(name)
    leads = [crop(lead, 0, min(round(length_s * lead.rate_hz), len(lead))) for lead in record.channels]
    count = int(np.searchsorted(record.beats_s, length_s))
    return replace(record, channels=leads, beats_s=record.beats_s[:count], labels=record.labels[:count]), ecg(leads)


def f1(name, record, beats, leads=None):
    labels = label_beats(beats, leads or record.channels).labels
    return class_scores(confusion(record, beats.times_s, labels), name)[2]


def lead(values, rate_hz=360):
    return Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.ECG, name="lead")


@pytest.mark.parametrize(("name", "label", "floor"), [("208", "V", 96), ("119", "V", 98), ("209", "S", 85)])
def test_ectopic_beats_are_found(name, label, floor):
    assert f1(label, *detected(f"mitdb/{name}")) > floor


@pytest.mark.parametrize(("name", "label"), [("109", "N"), ("118", "N"), ("102", "/")])
def test_bundle_branch_block_stays_normal_and_paced_beats_are_told(name, label):
    record, beats = detected(f"mitdb/{name}")
    assert label_beats(beats, record.channels).labels.count(label) > 0.88 * len(beats)


@pytest.mark.parametrize("rate_hz", [360, 250, 1000])
@pytest.mark.parametrize("name", ["mitdb/102", "mitdb/104"])
def test_a_paced_patients_own_beats_are_told_from_the_paced_ones(name, rate_hz):
    record, beats = detected(name)
    leads = [lead(*resample(each.read(), rate_hz=360, target_hz=rate_hz)) for each in record.channels]
    truth, labels = reference_labels(record, beats.times_s), np.array(label_beats(beats, leads).labels)
    assert np.mean(labels[truth == "/"] == "/") > 0.98
    assert np.mean(labels[truth == "N"] == "N") > 0.85


@pytest.mark.parametrize("name", ["qtdb/sel16539", "cpsc2021/data_35_4"])
def test_the_beats_between_a_sinus_nodes_pauses_are_not_premature(name):
    record, beats = detected(name)
    assert label_beats(beats, record.channels).labels.count("S") < 0.01 * len(beats)


def repeated(name, first_s, last_s, *, lead_in_s):
    """Return a record up to a run's first beat, and the run again and again until it has 1,000 beats."""
    record = load_record(name)
    start, first, stop = np.searchsorted(record.beats_s, [first_s - lead_in_s, first_s, last_s])
    samples = np.rint(record.beats_s * 360).astype(int)
    edges, repeats = samples[[start, first, stop]] - 80, 1000 // (stop - first)
    leads = []
    for values in (each.read() for each in record.channels):
        run = values[edges[1] : edges[2]]
        run = run - np.linspace(0, run[-1] - run[0], len(run))
        leads.append(lead(np.append(values[edges[0] : edges[1]], np.tile(run, repeats))))
    later = samples[first:stop] + (edges[2] - edges[1]) * np.arange(repeats)[:, np.newaxis]
    return Beats((np.append(samples[start:first], later) - edges[0]) / 360), leads, set(record.labels[first:stop])


@pytest.mark.parametrize(
    ("name", "first_s", "last_s", "given", "label"),
    [("mitdb/124", 314, 329, "V", "V"), ("mitdb/209", 556, 580, "A", "S")],
)
def test_an_ectopic_rhythm_of_many_minutes_does_not_become_the_usual_one(name, first_s, last_s, given, label):
    beats, leads, labels = repeated(name, first_s, last_s, lead_in_s=120)
    assert labels == {given}
    assert np.mean(np.array(label_beats(beats, leads).labels[-600:]) == label) > 0.95


def test_order_gain_and_polarity_change_nothing_and_the_rate_little():
    record, beats = detected("mitdb/208")
    first, second = (each.read() for each in record.channels)
    labels = np.array(label_beats(beats, record.channels).labels)
    assert np.mean(labels == label_beats(beats, [lead(-1e3 * second + 50), lead(1e-3 * first)]).labels) > 0.998
    resampled = [lead(*resample(row, rate_hz=360, target_hz=hz)) for row, hz in ((first, 1000), (second, 128))]
    assert np.mean(labels == label_beats(beats, resampled).labels) > 0.97


def test_one_lead_is_enough_and_a_useless_one_does_no_harm():
    record, beats = detected("mitdb/208")
    good, count = record.channels[0], len(record.channels[0])
    useless = [lead(np.zeros(count)), lead(np.full(99, np.nan)), lead(np.random.default_rng(0).normal(size=count))]
    assert f1("V", record, beats, [good]) > 95
    assert f1("V", record, beats, [*useless, good]) > 95


def test_the_triggers_may_come_from_a_pulse_wave():
    record, beats = detected("mitdb/119")
    labels = label_beats(Beats(beats.times_s + 0.25), record.channels).labels
    assert class_scores(confusion(record, beats.times_s, labels), "V")[2] > 97


def test_beats_that_no_lead_shows_keep_their_labels(notes):
    record, beats = detected("mitdb/208")
    values = record.channels[0].read().copy()
    values[100 * 360 : 200 * 360] = np.nan
    labelled = label_beats(replace(beats, labels=["L"] * len(beats)), [lead(values[: 800 * 360])])
    hidden = Spans([100.0, 800.0], [200.0, 999.0]).covers(beats.times_s)
    assert set(np.array(labelled.labels)[hidden]) == {"L"}
    assert np.mean(np.array(labelled.suggested) != hidden) > 0.99
    assert any("were not judged" in note for note in notes)


@pytest.mark.parametrize(
    ("times_s", "values", "cause"),
    [
        (np.arange(1.0, 60), None, "takes an ECG"),
        (np.arange(1.0, 60), np.random.default_rng(0).normal(size=60 * 360), "No ECG lead shows"),
        (np.arange(1.0, 60), np.zeros(1), "No ECG lead shows"),
        (np.arange(1.0, 9, 0.1), np.zeros(3600), "600 bpm"),
        (np.arange(1.0, 3), np.zeros(3600), "at least 5 beats"),
    ],
)
def test_what_cannot_be_labelled_is_refused_with_its_cause(times_s, values, cause):
    with pytest.raises(PluginError, match=cause):
        label_beats(Beats(times_s), [] if values is None else [lead(values)])


def test_doubled_and_stray_triggers_get_finite_probabilities():
    record, beats = detected("mitdb/208")
    times_s = np.sort([-40, -3, -2, -1, *beats.times_s[:50], *beats.times_s[:9], 500, *np.arange(5000.0, 5009)])
    found = classify_beats(record.channels, times_s)
    np.testing.assert_allclose(found.probabilities.sum(axis=1), 1, atol=1e-5)
    assert found.judged[4:60].all()
    assert not found.judged[-10:].any()
    assert classify_beats(record.channels, np.empty(0)).labels == []


def test_shapes_are_kept_on_request_and_tell_the_classes_apart():
    record, beats = detected("mitdb/208")
    found = classify_beats(record.channels, beats.times_s, with_shapes=True)
    shapes, labels = found.shapes.astype(float), np.array(found.labels)
    normal, ventricular = (np.linalg.norm(shapes - np.median(shapes[labels == c], axis=0), axis=1) for c in "NV")
    assert np.mean(((ventricular < normal) == (labels == "V"))[np.isin(labels, ["N", "V"])]) > 0.98
    assert classify_beats(record.channels, beats.times_s[:50]).shapes.size == 0
    assert classify_beats([], beats.times_s[:50], with_shapes=True).shapes.size == 0


def test_memory_does_not_grow_with_the_signal():
    record, beats = detected("mitdb/208")

    def peak_bytes(repeats):
        leads = [lead(np.tile(record.channels[0].read(), repeats))]
        times_s = (beats.times_s + 900 * np.arange(repeats)[:, np.newaxis]).ravel()
        tracemalloc.start()
        classify_beats(leads, times_s)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_bytes(1) * 1.5 > peak_bytes(6)


@pytest.mark.parametrize("with_ecg", [True, False])
@pytest.mark.parametrize("name", ["mitdb/201", "cpsc2021/data_8_3"])
def test_fibrillation_is_found(name, with_ecg, notes):
    record, beats = detected(name)
    assert scores(*overlap_s(record, irregular_rhythm(beats, record.channels * with_ecg)))[2] > 88
    assert any("no diagnosis" in note for note in notes)
    assert with_ecg or any("only the intervals" in note for note in notes)


@pytest.mark.parametrize("name", ["mitdb/208", "mitdb/119", "mitdb/209", "qtdb/sel820"])
def test_frequent_ectopic_beats_are_no_fibrillation(name):
    record, beats = detected(name)
    assert len(irregular_rhythm(beats, record.channels)) == 0


def test_no_beat_is_supraventricular_in_a_marked_span():
    record, beats = detected("mitdb/209")
    context = Context(irregular=Spans([0.0], [600.0]))
    early_s = beats.times_s[np.array(label_beats(beats, record.channels, context=context).labels) == "S"]
    assert early_s.min() > 600


def test_hrv_warns_of_the_stretches_with_irregular_rhythm(notes):
    beats = Beats(np.cumsum(np.random.default_rng(0).normal(1, 0.02, 620)))
    table = hrv(beats, scope="windows", step_s=300, context=Context(irregular=Spans([310.0], [350.0])))[0]
    assert ["40 s may be atrial fibrillation" in row[-1] for row in table.rows] == [False, True]
    assert any("atrial fibrillation: 1 of 2" in note for note in notes)


@pytest.mark.parametrize(("name", "fibrillates"), [("cpsc2021/data_8_3", True), ("mitdb/208", False)])
def test_hrv_finds_fibrillation_that_nobody_has_marked(name, fibrillates, notes):
    fused = auto(detected(name, 260)[0].channels)[0]
    notes.clear()
    assert ("may be atrial fibrillation" in hrv(fused)[0].rows[0][-1]) == fibrillates
    assert any("may be atrial fibrillation" in note for note in notes) == fibrillates


def test_hrv_keeps_to_the_marked_spans_where_there_are_any():
    fused = auto(detected("cpsc2021/data_8_3", 260)[0].channels)[0]
    assert "20 s may be" in hrv(fused, context=Context(irregular=Spans([10.0], [30.0])))[0].rows[0][-1]


def test_after_auto_alone_fibrillation_raises_no_doubts_and_hrv_warns(cli, tmp_path):
    folder = tmp_path / "af"
    cli("import", real_data("cpsc2021/data_8_3.hea"), folder)
    for plugin, doubted in (("ecg", True), ("auto", False)):  # without labels, the doubts know nothing of the rhythm
        cli("run", plugin, folder, "--output", plugin)
        listed = cli("doubts", folder, "--beats", f"{plugin}.csv")[1]
        assert ("interval" in listed or "Long gap" in listed) == doubted
    assert "may be atrial fibrillation" in "".join(cli("run", "hrv", folder, "--input", "auto.csv")[1:])


def test_auto_labels_its_beats_or_says_why_not(notes):
    record, _ = detected("mitdb/208")
    fused, *own = auto([crop(each, 0, 120 * 360) for each in record.channels])
    assert (len(own), all(fused.suggested), fused.labels.count("V") > 30) == (2, True, True)
    phases = np.arange(6000) / 100 % 1
    pulse = Channel.from_values(phases**2 * np.exp(-9 * phases), rate_hz=100, kind=SensorKind.PPG, name="PPG")
    assert auto([pulse])[0].suggested == []
    assert "Every beat is called N" in notes[-1]


def test_the_commands_label_in_place_and_mark_spans(cli, tmp_path):
    folder = tmp_path / "af"
    cli("import", real_data("cpsc2021/data_8_3.hea"), folder)
    cli("run", "ecg", folder, "--output", "found")
    assert cli("run", "label-beats", folder, "--input", "found.csv")[0] == 0
    assert cli("run", "irregular-rhythm", folder, "--input", "found.csv")[0] == 0
    with beatmark.open(folder) as review:
        beats, spans = review.beats("found.csv"), review.spans("found_irregular.csv")
        assert ("V" in beats.labels, "S" in beats.labels, all(beats.suggested)) == (True, False, True)
        assert (spans.covers(beats.times_s).mean() > 0.9, set(spans.kinds)) == (True, {"irregular rhythm"})
        assert review.warnings == []
