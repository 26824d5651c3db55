import gzip
import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beatmark.formats.importing import read_foreign
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.importing.text_table import pieces, records
from beatmark.model.errors import FormatError
from beatmark.model.signals import signal_of
from support.device_texts import LABCHART, RATE_HZ, START, TEXTS, VALUES, rows
from support.foreign_files import write_workbook


@pytest.fixture
def read(tmp_path):
    def run(text, file="a.txt", encoding="utf-8", **options):
        (tmp_path / file).write_bytes(text.encode(encoding))
        return read_foreign(tmp_path / file, ImportOptions(**options))

    return run


@pytest.fixture(params=["row by row", "compiled in small pieces", "by numpy in small pieces"])
def either_way(request, monkeypatch):
    if request.param != "row by row":
        monkeypatch.setattr(records, "COMPILED_FROM_BYTES", 0)
        monkeypatch.setattr(pieces, "PIECE_BYTES", 4099)
    if request.param.startswith("compiled"):
        monkeypatch.setattr(records, "NUMPY_UP_TO_BYTES", 0)


def by_name(draft):
    return {signal_of(channel).channel_names[0]: channel for channel in draft.recording.channels}


def comments(draft):
    track = draft.entries["comments.csv"]
    return [(stamp / track.rate_hz, tag.comment) for stamp, tag in track.events]


def gaps(channel):
    return np.flatnonzero(np.isnan(channel.read())).tolist()


def without(text, lost):
    return "".join(line for n, line in enumerate(text.splitlines(keepends=True)) if n not in lost)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r")])
@pytest.mark.parametrize("layout", TEXTS)
def test_a_devices_text_gives_its_samples_and_what_its_header_says(read, layout, encoding, line_end):
    text, name, unit, start, file = TEXTS[layout]
    draft = read(text.replace("\n", line_end), file, encoding)
    channel = by_name(draft)[name]
    assert (channel.unit, channel.rate_hz, draft.start) == (unit, RATE_HZ, start)
    np.testing.assert_array_equal(channel.read(), VALUES)
    assert "Muster" not in repr((draft.recording.entries, draft.comment, draft.properties, draft.notes))


@pytest.mark.parametrize("rate_hz", [None, 200, 250])
@pytest.mark.parametrize("template", ["{s},{v}", "{at},{v}", "{unix_ms},{v}", "{ms},{v}"])
def test_a_given_rate_never_closes_a_dropout(read, template, rate_hz):
    (channel,) = read("time,x\n" + without(rows(template), range(100, 140)), rate_hz=rate_hz).recording.channels
    assert (gaps(channel), channel.rate_hz) == (list(range(100, 140)), rate_hz or 200)


@pytest.mark.parametrize("head", ["nSeq,x\n{n16},{v}", "Sample Index,x\n{n256},{v}", "sample,x\n{n},{v}"])
def test_a_counter_shows_lost_rows(read, head):
    names, template = head.split("\n")
    draft = read(f"# rate: 200\n{names}\n" + without(rows(template), [31, 32, 33, 255]))
    assert [gaps(channel) for channel in draft.recording.channels] == [[31, 32, 33, 255]]


def test_a_counter_shows_losses_that_the_stamps_jitter_hides(read):
    late_s = np.maximum.accumulate(np.arange(4000) / 250 + np.random.default_rng(0).uniform(0, 0.06, 4000))
    lines = [f"{n % 256},{n % 9},{1.7e9 + late_s[n]:.3f}\n" for n in range(4000) if n not in (700, 2000, 2001)]
    (channel,) = read("%Sample Rate = 250 Hz\nSample Index,x,Timestamp\n" + "".join(lines)).recording.channels
    assert (gaps(channel), channel.rate_hz) == ([700, 2000, 2001], 250)


def test_how_far_the_stamps_are_from_the_fit_is_said(read):
    times_s = np.arange(2000) / 100 + np.arange(2000) % 5 * 0.002
    (note,) = read("time [s],ECG\n" + "".join(f"{t:.3f},1\n" for t in times_s)).notes
    assert "100 Hz is fitted" in note
    assert "furthest 4.0 ms" in note


def test_a_stamp_on_each_packets_first_row_is_enough(read):
    lines = [f"{n / 100 if n % 10 == 0 else ''},{n % 7}\n" for n in range(500) if not 200 <= n < 220]
    (channel,) = read("time [s],x\n" + "".join(lines)).recording.channels
    assert (channel.rate_hz, gaps(channel)) == (100, list(range(200, 220)))


def test_an_open_order_of_day_and_month_is_said_and_can_be_given(read):
    text = "Time,ECG\n" + rows("03/05/2024 {at:%H:%M:%S.%f},{v}")
    guessed, given = read(text), read(text, day_first=False)
    assert (guessed.start.month, ["day or the month" in note for note in guessed.notes]) == (5, [True])
    assert (given.start.month, given.notes) == (3, [])


@pytest.mark.usefixtures("either_way")
def test_what_a_serial_log_holds_besides_samples_is_named(read):
    lines = rows("{v}").splitlines()
    lines[50:52] = ["!", "!"]
    lines[300:300] = ["BPM: 72", "# battery low"]
    draft = read("\n".join(lines), rate_hz=200)
    np.testing.assert_array_equal(
        draft.recording.channels[0].read(), np.where(np.isin(range(600), [50, 51]), np.nan, VALUES)
    )
    assert ["line 51" in draft.notes[0], "line 301" in draft.notes[1]] == [True, True]


@pytest.mark.usefixtures("either_way")
def test_sparse_columns_become_slower_channels_series_and_markers(read):
    cells = [
        (n / 200, n, n if n % 4 == 0 else "", 60 if n in (3, 150, 410) else "", "go" * (n == 90)) for n in range(600)
    ]
    draft = read("time,x,Resp,hr,Marker\n" + "".join(",".join(map(str, row)) + "\n" for row in cells))
    assert [(c.name, c.rate_hz, len(c)) for c in draft.recording.channels] == [("x", 200, 600), ("Resp", 50, 150)]
    assert (draft.entries["hr.csv"].stamps.tolist(), comments(draft)) == ([3, 150, 410], [(0.45, "go")])


def test_each_channel_goes_by_the_time_column_beside_it(read):
    lines = [f"{n / 200},{n}," + (f"{0.1 + n / 50:.2f},{n}" if n < 140 else ",") for n in range(600)]
    fast, slow = read("time [s],ECG,time [s],Resp\n" + "\n".join(lines)).recording.channels
    assert (fast.rate_hz, slow.rate_hz, slow.read(4, 7)[1:].tolist()) == (200, 50, [0, 1])


def test_a_header_with_several_rates_is_not_guessed_at(read):
    with pytest.raises(FormatError, match=r"several rates \(256 Hz, 64 Hz\)"):
        read("ECG sample rate: 256\nACC sample rate: 64\n" + rows("{v}"))


@pytest.mark.usefixtures("either_way")
def test_labchart_blocks_may_differ_in_channels_and_rate(read):
    def block(later_s, interval, titles, body):
        days = (START + timedelta(seconds=later_s) - datetime(1899, 12, 30)) / timedelta(days=1)
        return f"Interval=\t{interval} s\nExcelDateTime=\t{days:.16e}\nChannelTitle=\t{titles}\n{body}"

    first = rows("{s}\t{v}\t1").replace("\t1\n", "\t1\t#* rest #2 cuff, left\n", 1)
    draft = read(
        block(0, 0.005, "ECG\tBP", first)
        + block(5, 0.005, "ECG", rows("{s}\t{v}"))
        + block(9000, 0.5, "BP", "0\t1\n0.5\t2\t#1 end\n")
    )
    ecg, fast, slow = draft.recording.channels
    np.testing.assert_array_equal(ecg.read(), [*VALUES, *[np.nan] * 400, *VALUES])
    assert (len(fast), slow.rate_hz, slow.read(16).tolist()) == (600, 2, [1, 2])
    assert sorted(comments(draft)) == [(0, "cuff, left"), (0, "rest"), (8.5, "end")]
    assert any("At 1 joints the pause is unknown or over an hour" in note for note in draft.notes)


def test_a_labchart_selection_starts_where_it_begins(read):
    draft = read(LABCHART + "ChannelTitle=\tECG\n" + "".join(f"{60 + n / 200}\t1\n" for n in range(9)))
    assert draft.start == START + timedelta(minutes=1)


@pytest.mark.parametrize("style", ["{!r}", "{:.18e}", "{:.3f}", "{:g}", "{:+.12E}"])
def test_compiled_code_reads_numbers_as_python_does(read, monkeypatch, style):
    rng = np.random.default_rng(0)
    texts = [style.format(value) for value in (rng.normal(size=5000) * 10.0 ** rng.integers(-2, 9, 5000)).tolist()]
    monkeypatch.setattr(records, "COMPILED_FROM_BYTES", 0)
    monkeypatch.setattr(records, "NUMPY_UP_TO_BYTES", 0)
    (channel,) = read("\n".join(texts), rate_hz=100).recording.channels
    np.testing.assert_allclose(channel.read(), list(map(float, texts)), rtol=3e-16 if "e" in style else 0)


def outcome_of(path):
    try:
        draft = read_foreign(path)
    except FormatError as error:
        assert error.__cause__ is None, "an accident, not a refusal"  # noqa: PT017
        return str(error)
    return [(c.name, round(c.rate_hz, 2), c.read().tobytes()) for c in draft.recording.channels], list(draft.entries)


JUNK = st.lists(st.sampled_from([*'\n\t ,;."-:#=e0912/x\r', "nan", "inf", "1e308", "é", "\0", "9" * 30]), max_size=3)


@settings(max_examples=150, deadline=None)
@given(
    layout=st.sampled_from(sorted(TEXTS)),
    edits=st.lists(st.tuples(st.integers(0, 900), st.integers(0, 9), JUNK), max_size=4),
    length=st.integers(0, 9000),
)
def test_a_mutated_text_ends_in_one_result_or_a_clear_error(tmp_path_factory, layout, edits, length):
    text, path = TEXTS[layout].text[:length], tmp_path_factory.mktemp("mutated") / TEXTS[layout].file
    for at, cut, junk in edits:
        text = text[:at] + "".join(junk) + text[at + cut :]
    path.write_bytes(text.encode())
    by_rows = outcome_of(path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(records, "COMPILED_FROM_BYTES", 0)
        assert outcome_of(path) == by_rows
        patch.setattr(records, "NUMPY_UP_TO_BYTES", 0)
        assert outcome_of(path) == by_rows


def test_a_spreadsheet_is_read_like_a_text(tmp_path):
    samples = [(START + timedelta(milliseconds=5 * n), value) for n, value in enumerate(VALUES.tolist())]
    sheets = {"About": [("Name", "Erika")], "Data": [("Rest",), ("Time", "ECG"), ("", "mV"), *samples]}
    write_workbook(tmp_path / "a.ods", sheets)
    draft = read_foreign(tmp_path / "a.ods")
    (channel,) = draft.recording.channels
    assert (channel.name, channel.unit, channel.rate_hz, draft.start) == ("ECG", "mV", 200, START)
    assert (channel.read().tolist(), draft.notes[0]) == (VALUES.tolist(), "The sheet Data is read. Left out: About.")


def test_bids_takes_its_description_from_further_up_too(tmp_path):
    path = tmp_path / "sub-01" / "func" / "sub-01_task-rest_physio.tsv.gz"
    path.parent.mkdir(parents=True)
    path.write_bytes(gzip.compress(rows("{v}\tn/a").encode()))
    with pytest.raises(FormatError, match=r"needs the file sub-01_task-rest_physio\.json"):
        read_foreign(path)
    described = {"SamplingFrequency": 50, "Columns": ["cardiac", "x"], "cardiac": {"Units": "mV"}}
    (tmp_path / "task-rest_physio.json").write_text(json.dumps(described))
    (tmp_path / "task-other_physio.json").write_text(json.dumps({"Columns": ["a", "b"]}))
    (path.parent / "sub-01_task-rest_physio.json").write_text(json.dumps({"SamplingFrequency": 200}))
    (channel,) = read_foreign(path).recording.channels
    assert (channel.name, channel.unit, channel.rate_hz, len(channel)) == ("cardiac", "mV", 200, 600)


def test_a_watchs_file_that_a_spreadsheet_has_split_is_mended_or_refused(read):
    header = "Messrate;200 Hertz\nAbleitung;Ableitung I\nEinheit;µV\n"
    split = rows("{v:.3f}").replace(".", ";")
    np.testing.assert_array_equal(read(header + split).recording.channels[0].read(), VALUES)
    with pytest.raises(FormatError, match="split its numbers"):
        read(header + split.replace(";0", ";"))


def test_a_rate_that_wanders_is_named(read):
    times_ms = np.cumsum(np.linspace(9.7, 10.4, 20_000)).astype(int)
    assert "speeds up and slows down" in read("millis,ECG\n" + "".join(f"{t},1\n" for t in times_ms)).notes[0]
