import datetime

import edfio
import h5py
import numpy as np
import pytest
import wfdb
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

import beatmark
from beatmark.formats.importing import read_foreign
from beatmark.formats.importing.draft import Draft
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.errors import BeatmarkError
from beatmark.model.links import linked_channel
from support.data import real_data
from support.recordings import assert_valid_header


@pytest.fixture
def imported(cli, tmp_path):
    def run(source, *options):
        status, _, errors = cli("import", source, tmp_path / "new", *options)
        assert status == 0, errors
        return read_recording(tmp_path / "new").recording, errors

    return run


@pytest.mark.parametrize(
    "database", ["mitdb", "nstdb", "cinc2014_set_p", "cinc2014_set_p2", "cinc2016_training_a", "ludb"]
)
def test_every_wfdb_record_has_the_values_that_wfdb_reads(database):
    headers = sorted(real_data(database).glob("*.hea"))
    assert headers
    for path in headers:
        record, recording = wfdb.rdrecord(str(path.with_suffix(""))), read_foreign(path).recording
        assert [signal.channel_names[0] for signal in recording.signals] == [name.strip() for name in record.sig_name]
        assert {channel.rate_hz for channel in recording.channels} == {record.fs}
        values = np.column_stack([channel.read() for channel in recording.channels])
        assert np.allclose(values, record.p_signal, rtol=1e-12, atol=0, equal_nan=True), path.name


def test_wfdb_beats_come_along_and_rhythm_marks_stay_apart(imported, tmp_path):
    recording, _ = imported(real_data("mitdb/207.hea"))
    marks = wfdb.rdann(str(real_data("mitdb/207")), "atr")
    beats, notes = recording.track("atr_beats.csv"), recording.track("atr_notes.csv")
    expected = [(s, c) for s, c in zip(marks.sample, marks.symbol, strict=True) if c in "NLRBAaJSVrFejnE/fQ?"]
    assert [(stamp, tag.type) for stamp, tag in beats.events] == expected
    assert len(notes.events) == len(marks.sample) - len(expected)
    assert linked_channel(recording, beats).name == "MLII"
    assert_valid_header(tmp_path / "new")


def test_invalid_samples_stay_gaps_and_names_may_repeat(imported, tmp_path):
    (tmp_path / "r.hea").write_text(
        "r 2 100 4\nr.dat 16 10(1)/µV 16 0 0 0 0 Druck ä\nr.dat 16 10/mV 16 0 0 0 0 Druck ä\n", encoding="utf-8"
    )
    (tmp_path / "r.dat").write_bytes(np.array([11, 1, -32768, 2, 31, 3], "<i2").tobytes())
    recording, errors = imported(tmp_path / "r.hea")
    np.testing.assert_allclose([c.read() for c in recording.channels], [[1, np.nan, 3], [0.1, 0.2, 0.3]])
    assert [(s.channel_names[0], s.unit) for s in recording.signals] == [("Druck ä", "µV"), ("Druck ä", "mV")]
    assert "3 of 4 samples" in errors


def test_the_real_edf_file_has_the_values_that_edfio_reads(imported):
    path = real_data("eegmat_edf/Subject00_2.edf")
    recording, _ = imported(path)
    for channel, signal in zip(recording.channels, edfio.read_edf(path).signals, strict=True):
        np.testing.assert_allclose(channel.read(), signal.data, rtol=1e-12)
    assert [channel.kind for channel in recording.channels].count("ecg") == 1


@pytest.mark.parametrize(
    ("kind", "signal", "name"), [(edfio.Edf, edfio.EdfSignal, "a.edf"), (edfio.Bdf, edfio.BdfSignal, "a.BDF")]
)
def test_edf_and_bdf_keep_mixed_rates_and_annotations(imported, tmp_path, kind, signal, name):
    notes = [edfio.EdfAnnotation(*note) for note in ((0.5, None, "Husten; laut"), (1, 2, "sleep"), (2, 0.5, "apnoea"))]
    file = kind(
        [signal(np.sin(np.arange(800.0)), 200, label="ECG"), signal(np.arange(40.0), 10, label="Resp")],
        annotations=notes,
        recording=edfio.Recording(startdate=datetime.date(2020, 2, 3)),
        starttime=datetime.time(4, 5, 6),
    )
    file.write(tmp_path / name)
    recording, _ = imported(tmp_path / name)
    assert [(c.rate_hz, len(c)) for c in recording.channels] == [(200, 800), (10, 40)]
    np.testing.assert_allclose(recording.channels[0].read(), file.signals[0].data, rtol=1e-12)
    assert recording.start == datetime.datetime(2020, 2, 3, 4, 5, 6)
    assert recording.track("annotations.csv").events[0].tag.comment == "Husten; laut"
    assert [span[2:5] for span in recording.track("annotated_spans.csv").spans] == [(1, 3, "sleep"), (2, 2.5, "apnoea")]


def test_an_interrupted_edf_recording_keeps_its_times(imported, tmp_path):
    whole = edfio.Edf([edfio.EdfSignal(np.arange(6.0), 2)], annotations=[]).to_bytes()
    (tmp_path / "a.edf").write_bytes(whole.replace(b"EDF+C", b"EDF+D").replace(b"+2\x14\x14", b"+4\x14\x14"))
    values = imported(tmp_path / "a.edf")[0].channels[0].read()
    np.testing.assert_allclose(values, [0, 1, 2, 3, *[np.nan] * 4, 4, 5], atol=1e-3)


@pytest.mark.parametrize(("part", "rate_hz"), [("Signals", 125), ("Numerics", 1)])
def test_every_bidmc_table_has_the_values_that_numpy_reads_at_the_true_rate(part, rate_hz):
    paths = sorted(real_data("bidmc").glob(f"*_{part}.csv"))
    assert paths
    for path in paths:
        channels = read_foreign(path).recording.channels
        assert {channel.rate_hz for channel in channels} == {rate_hz}
        expected = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:]
        np.testing.assert_array_equal(np.column_stack([channel.read() for channel in channels]), expected)


@pytest.mark.parametrize("rate_hz", [1 / 60, 12.5, 64, 100, 128, 250, 256, 360, 1024, 2000])
@pytest.mark.parametrize("style", ["{:.2f}", "{:.3f}", "{:.5g}", "{!r}"])
def test_a_rounded_time_column_gives_the_right_rate(tmp_path, rate_hz, style):
    (tmp_path / "a.csv").write_text(
        "time [s],x\n" + "".join(f"{style.format(n / rate_hz)},{n % 7}\n" for n in range(12000))
    )
    (channel,) = read_foreign(tmp_path / "a.csv").recording.channels
    assert (channel.rate_hz, len(channel)) == (pytest.approx(rate_hz, rel=1e-12), 12000)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,ECG [mV]\n0,1.5\n0.25,2\n0.5,-3\n", []),
        ("Zeit [ms];ECG (mV)\r\n0;1,5\r\n250;2\r\n;\r\n500;-3\r\n", []),
        ("Export of 1 May\n\n'Elapsed time','ECG'\n'seconds','mV'\n0,1.5\n0.25,2\n0.5,-3\n", []),
        ("t\tECG [mV]\tnote\n0.00\t1.5\ta\n0.25\t2\tb\n0.50\t-3\tc\n", []),
        ("time;ECG [mV]\n2024-03-01 23:59:59.75;1.5\n2024-03-02 00:00:00;2\n2024-03-02 00:00:00.25;-3\n", []),
        ("time  ECG[mV]\n  0.0   1.5\n  0.25  2\n  0.5  -3\n", []),
        ('"time","ECG [mV]"\n"0","1,5"\n"0,25","2"\n"0,5","-3"\n', []),
        ("ECG [mV]\n1,5\n2\n-3\n", ["--rate", "4"]),
        ("sample,ECG [mV]\n0,1.5\n1,2\n2,-3\n", ["--rate", "4"]),
        (",ECG [mV]\n0,1.5\n1,2\n2,-3\n", ["--rate", "4"]),
    ],
)
def test_text_tables_as_people_save_them(imported, tmp_path, text, options):
    (tmp_path / "a.csv").write_text(text, encoding="utf-16", newline="")
    (channel,) = imported(tmp_path / "a.csv", *options)[0].channels
    assert (channel.name, channel.unit, channel.rate_hz, channel.read().tolist()) == ("ECG", "mV", 4, [1.5, 2, -3])


@pytest.mark.parametrize("rate_hz", [100, 250])
def test_missing_rows_become_a_gap(imported, tmp_path, rate_hz):
    (tmp_path / "a.csv").write_text(
        "time,x\n" + "".join(f"{n / rate_hz},{n}\n" for n in range(100) if n not in (40, 70, 71))
    )
    recording, errors = imported(tmp_path / "a.csv")
    assert np.flatnonzero(np.isnan(recording.channels[0].read())).tolist() == [40, 70, 71]
    assert (recording.channels[0].rate_hz, "line 42" in errors) == (rate_hz, True)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "x,y\n1,2\n3,1\n2,2\n", "Give the rate"),
        ("a.csv", "time,x\n0,1\n4,2\n8,3\n", "seconds, milliseconds"),
        ("a.csv", "time [s],x\n" + "".join(f"{n / 10},1\n" for n in (*range(50), *range(50))), "line 52"),
        ("a.csv", "1,5\n0,25\n", "one number or two"),
        ("a.csv", "", "No row"),
        ("a.edf", "not an EDF file", "a.edf is damaged"),
        ("a.mat", "not a MATLAB file", "a.mat is damaged"),
        ("a.hea", "a 1 250 10\na.dat 16\n", "a.dat, which is missing"),
        ("a.doc", "", "cannot be imported"),
    ],
)
def test_a_failed_import_names_the_cause_and_leaves_nothing_behind(cli, tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    status, _, errors = cli("import", tmp_path / name, tmp_path / "deep" / "new")
    assert (status, cause in errors) == (1, True), errors
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_an_import_never_overwrites_a_folder(cli, small, tmp_path):
    (tmp_path / "a.csv").write_text("x\n1\n2\n")
    status, _, errors = cli("import", tmp_path / "a.csv", small, "--rate", 10)
    assert (status, "already exists" in errors) == (1, True)
    assert beatmark.open(small).entry_ids == ["ecg.bin", "beats.csv"]


LABCHART = {
    "data": np.arange(1.0, 13.0)[np.newaxis],
    "datastart": np.array([[1.0, 7.0], [5.0, -1.0], [-1.0, 11.0]]),
    "dataend": np.array([[4.0, 10.0], [6.0, -1.0], [-1.0, 12.0]]),
    "samplerate": np.array([[4.0, 4.0], [2.0, 0.0], [0.0, 2.0]]),
    "titles": ["EKG      ", "PPGRueck ", "Kapazität"],
    "unittext": ["V ", "mV"],
    "unittextmap": np.array([[2.0, 2.0], [1.0, -1.0], [-1.0, 1.0]]),
    "tickrate": np.array([[4.0], [4.0]]),
    "blocktimes": np.array([[738000.5, 738000.5 + 2 / 86400]]),
    "com": np.array([[-1.0, 2.0, 1.0, 1.0, 1.0]]),
    "comtext": ["arms up"],
}


def save_as_version_73(path, variables):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            is_text = isinstance(value, list)
            file[name] = np.array([[ord(c) for c in text] for text in value], "u2").T if is_text else value.T
            file[name].attrs["MATLAB_class"] = np.bytes_("char" if is_text else "double")


@pytest.mark.parametrize("save", [savemat, save_as_version_73])
def test_labchart_blocks_keep_their_times_units_and_comments(imported, tmp_path, save):
    save(tmp_path / "P03M1.mat", LABCHART)
    recording, _ = imported(tmp_path / "P03M1.mat")
    assert [(s.id, s.unit, s.rate_hz) for s in recording.signals] == [
        ("EKG.bin", "mV", 4),
        ("PPGRueck.bin", "V", 2),
        ("Kapazitaet.bin", "V", 2),
    ]
    np.testing.assert_array_equal(recording.channels[0].read(), [1, 2, 3, 4, *[np.nan] * 4, 7, 8, 9, 10])
    np.testing.assert_array_equal(recording.channels[2].read(), [*[np.nan] * 4, 11, 12])
    comments = recording.track("comments.csv")
    assert (comments.point_times_s.tolist(), comments.events[0].tag.comment) == ([2.25], "arms up")
    assert recording.start == datetime.datetime(2020, 7, 28, 12)


def test_labchart_blocks_without_times_are_joined_with_a_warning(imported, tmp_path):
    savemat(tmp_path / "a.mat", {key: value for key, value in LABCHART.items() if key != "blocktimes"})
    recording, errors = imported(tmp_path / "a.mat")
    assert recording.channels[0].read().tolist() == [1, 2, 3, 4, 7, 8, 9, 10]
    assert "without their pauses" in errors


def test_plain_matlab_arrays_take_the_rate_beside_them(imported):
    from scipy.io import loadmat

    (path,) = real_data("medit_cecg_bcg").glob("*.mat")
    recording, errors = imported(path)
    (ecg,) = recording.resolve_channels("ecg")
    assert ecg.rate_hz == 1000
    np.testing.assert_array_equal(ecg.read(), loadmat(path)["ecg"][:, 0])
    assert "peaks_r" in errors


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1.5,N\n2.5,V\n", []),
        ("Zeit [ms];Typ\n2500;V\n1500;N\n", []),
        ("sample,label\n375,N\n625,V\n", ["--rate", 250]),
        ("label,time_s\nN,1.5\nV,2.5\n", []),
        ("nr;time [s];label\n1;1,5;N\n2;2,5;V\n", []),
        ("time;label\n0:01.5;N\n0:02.5;V\n", []),
    ],
)
def test_a_list_of_triggers_joins_a_recording(cli, small, tmp_path, text, options):
    (tmp_path / "theirs.csv").write_text(text)
    assert cli("import", tmp_path / "theirs.csv", small, "--triggers", *options)[0] == 0
    beats = beatmark.open(small).beats("theirs.csv")
    assert (beats.times_s.tolist(), beats.labels, beats.channel.name) == ([1.5, 2.5], ["N", "V"], "ecg_II")


@pytest.mark.parametrize(("text", "cause"), [("375\n625\n", "may count samples"), ("time [s]\n375\n625\n", "outside")])
def test_a_list_of_triggers_in_a_doubtful_unit_is_refused(small, tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(BeatmarkError, match=cause):
        beatmark.open(small).import_triggers(tmp_path / "a.csv")


@settings(max_examples=120)
@given(name=st.sampled_from(["a.csv", "a.edf", "a.hea"]), at=st.integers(0, 600), junk=st.binary(max_size=3))
def test_a_mutated_file_imports_or_gives_a_clear_error(tmp_path_factory, name, at, junk):
    folder = tmp_path_factory.mktemp("mutated")
    content = {
        "a.csv": b"time,x,y\n0,1,2\n0.5,3,4\n1.0,5,6\n",
        "a.edf": edfio.Edf(
            [edfio.EdfSignal(np.arange(8.0), 4)], annotations=[edfio.EdfAnnotation(1, 0, "a")]
        ).to_bytes(),
        "a.hea": b"a 1 250 4\na.dat 16 200/mV 16 0 0 0 0 II\n",
    }[name]
    at %= len(content)
    (folder / name).write_bytes(content[:at] + junk + content[at + max(len(junk), 1) :])
    (folder / "a.dat").write_bytes(b"\1\0" * 4)
    try:
        outcome = ", ".join(read_foreign(folder / name).entries)
    except BeatmarkError as error:
        outcome = str(error)
    assert name in outcome or outcome.endswith((".bin", ".csv"))


def test_another_devices_signals_join_a_recording(cli, small, tmp_path):
    other = real_data("unisens/ecg-overlapping-artefacts")
    assert cli("import", other, small, "--signals")[0] == 0
    added, original = beatmark.open(small).channel("wet electrodes"), beatmark.open(other).channel("wet electrodes")
    assert (added.rate_hz, added.unit, added.kind) == (200, "mV", "ecg")
    np.testing.assert_array_equal(added.read(), original.read())
    assert_valid_header(small)


@pytest.mark.parametrize(
    ("first", "last", "stored_as"),
    [
        (1, 2, np.int16),
        (1, 2**15, np.int32),
        (2**15, np.nan, np.float32),
        (np.nan, 1, np.float32),
        (2**24 + 1, np.nan, np.float64),
        (np.nan, 2**24 + 1, np.float64),
        (1, 0.3, np.float64),
        (1, np.inf, np.float64),
    ],
)
def test_a_long_signal_is_stored_in_a_type_that_suits_both_its_ends(first, last, stored_as):
    values = 0.5 * np.concatenate([[first], np.arange(200_000) % 999, [last]])
    draft = Draft("long")
    draft.add_channel("ECG", values, rate_hz=100, scale=(0.5, 0))
    assert draft.entries["ECG.bin"].stored.dtype == stored_as
    np.testing.assert_array_equal(draft.recording.channels[0].read()[:-1], values[:-1])
    assert np.isinf(last) or np.array_equal(draft.recording.channels[0].read()[-1], values[-1], equal_nan=True)
