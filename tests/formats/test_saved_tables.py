"""Devices' layouts, and what editors, scripts and spreadsheets make of them. The values are made up."""

import gzip
import json
import unicodedata
from datetime import datetime, timedelta

import numpy as np
import pytest

from beatmark.formats.importing import excel, read_foreign
from beatmark.formats.importing.options import ImportOptions
from beatmark.model.errors import FormatError
from beatmark.model.signals import signal_of
from support.foreign_files import write_workbook

START, UNIX_S = datetime(2024, 3, 5, 10, 30), 1_709_634_600
VALUES = np.random.default_rng(0).integers(-900, 900, 400) / 100
RR_MS = np.random.default_rng(1).integers(700, 1000, 300)
LABCHART = "Interval=\t0.005 s\nExcelDateTime=\t45356.4375000000\nTimeFormat=\tStartOfBlock\nChannelTitle=\tECG\n"
LABCHART += "Range=\t10.000 mV\n"
BIOPAC = "a.acq\n5 msec/sample\n1 channels\nECG\nmV\n"
WATCH = f"Name,Eva Muster\nRecorded Date,{START}\nSample Rate,200 hertz\n\nDérivation,Dérivation I\nUnité,µV\n\n"
SCOPE = [
    "Record Length,400,",
    "Sample Interval,5e-03,",
    ",,",
    "Source,CH1,",
    "Vertical Units,V,",
    "Horizontal Units,s,",
]


@pytest.fixture
def read(tmp_path):
    def run(text, file="a.txt", encoding="utf-8", **options):
        (tmp_path / file).write_bytes(text.encode(encoding))
        return read_foreign(tmp_path / file, ImportOptions(**options))

    return run


def rows(line):
    """`line` takes the sample's number and its value."""
    return "".join(line(n, value) + "\n" for n, value in enumerate(VALUES.tolist()))


def each_line(text, change):
    return "".join((change(line) if line else "") + "\n" for line in text.splitlines())


def described(draft):
    return [(signal_of(each).channel_names[0], each.unit) for each in draft.recording.channels]


TIMED, BARE = rows(lambda n, v: f"{n / 200}\t{v}"), rows(lambda n, v: f"{v}")
ECG, UNNAMED, LEAD = ("ECG", "mV"), ("channel 1", ""), ("Dérivation I", "µV")
LAYOUTS = {
    "LabChart in quotes": (each_line(LABCHART + TIMED, lambda x: '"' + x.replace("\t", '"\t"') + '"'), ECG, START),
    "LabChart with keys in capitals": (LABCHART.replace("ExcelDateTime", "EXCEL DATE TIME") + TIMED, ECG, START),
    "LabChart with a title in its header": (LABCHART.replace("\n", "\nReport\t\n\n", 1) + TIMED, ECG, START),
    "LabChart with a column of remarks": (each_line(LABCHART + TIMED, lambda x: x + "\tseen"), ECG, START),
    "LabChart with a spoilt first time": (LABCHART + "about " + TIMED, ECG, START),
    "LabChart with a spoilt key": (LABCHART.replace("Range=", "55 °C\t1\nRange=") + TIMED, ECG, START),
    "LabChart with a typographic minus": (LABCHART + TIMED.replace("-", "−"), ECG, START),
    "Chart with blanks after its keys": (
        LABCHART.replace("=\t", "= ").replace("ECG", "ECG 2") + TIMED,
        ("ECG 2", "mV"),
        START,
    ),
    "LabChart as other programs write it": (
        f"Interval= 0.005\nDateTime= {START}\nTimeFormat= \nChannelTitle= ECG\n" + TIMED.replace("\t", " "),
        ("ECG", ""),
        START,
    ),
    "Biopac in small letters": (BIOPAC + "SEC\tch1\t\n\t400\t\n" + TIMED, ECG, None),
    "Biopac with a title and units": (BIOPAC + "Report\n\nsec\tCH1\n\t-\n\t4e2\n" + TIMED, ECG, None),
    "Biopac with a column of remarks": (
        BIOPAC + each_line("sec\tCH1\n\t400\n" + TIMED, lambda x: x + "\tseen"),
        ECG,
        None,
    ),
    "Biopac with its time last": (BIOPAC + "CH1\tsec\n400\t\n" + rows(lambda n, v: f"{v}\t{n / 200}"), ECG, None),
    "a watch with a column of remarks": (
        each_line(WATCH, lambda x: x + ",seen") + rows(lambda n, v: f"{v},,seen"),
        LEAD,
        START,
    ),
    "a watch with swapped columns": (
        each_line(WATCH, lambda x: ",".join(x.split(",")[::-1])) + rows(lambda n, v: f",{v}"),
        LEAD,
        START,
    ),
    "a watch with separate accents": (unicodedata.normalize("NFD", WATCH) + BARE, LEAD, START),
    "Hexoskin": (
        "time [s/1000],ECG [mV](/api/datatype/4113/)\n" + rows(lambda n, v: f"{UNIX_S * 1000 + 5 * n},{v}"),
        ECG,
        START,
    ),
    "Movesense": (
        f'# created {START}\n# age 18\n#unit s mV\n"Elapsed time","ECG"\n' + TIMED.replace("\t", ","),
        ECG,
        START,
    ),
    "Rigol": ("X,CH1,Start,Increment,\nSequence,V,-1e+00,5e-03\n" + rows(lambda n, v: f"{n},{v},"), ("CH1", "V"), None),
    "Tektronix": (
        rows(lambda n, v: f"{SCOPE[n] if n < len(SCOPE) else ',,'},{n / 200 - 1:9.4f},{v},"),
        ("channel 1", "V"),
        None,
    ),
    "values below their keys": ("Sampling rate (Hz):\n200\nDuration (s):\n2\n#ECG[mV]\n" + BARE, ECG, None),
    "a microcontroller's greeting": ("ets Jun  8 2016 00:22:57\n" + TIMED, UNNAMED, None),
    "units in each field": (rows(lambda n, v: f"{5 * n} ms, {v} mV"), ("channel 1", "mV"), None),
    "tuples": (rows(lambda n, v: f"({n / 200}, {v})"), UNNAMED, None),
    "bytes from a serial port": (rows(lambda n, v: f"{n / 200},b'{v}\\r\\n'"), UNNAMED, None),
    "negatives in brackets": (rows(lambda n, v: f"{n / 200};" + (f"({-v})" if v < 0 else f"{v}")), UNNAMED, None),
    "a minus at the end": (rows(lambda n, v: f"{n / 200};{abs(v)}" + "-" * (v < 0)), UNNAMED, None),
    "full-width digits": ("time\tECG\n" + TIMED.replace("1", "\uff11"), ("ECG", ""), None),
    "a row of dashes for units": ("time [s]\tECG [mV]\n-\t-\n" + TIMED, ECG, None),
    "colour codes in a heading": ("time\t\x1b[32mECG\x1b[0m [mV]\n" + TIMED, ECG, None),
    "Unix milliseconds that are called seconds": (
        "time [s],ECG [mV]\n" + rows(lambda n, v: f"{UNIX_S * 1000 + 5 * n},{v}"),
        ECG,
        START,
    ),
    "a recording in one field, between other lines": (
        "# Exported by a program\n# Source: watch\ndate,TYPE,fs,signal\n"
        f'45356.4375,ECG,200,"{",".join(BARE.split() * 3)}"\nTotal,,200,\n',
        ("ECG", ""),
        START,
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_samples_their_name_and_the_start_are_read(read, layout):
    text, name_and_unit, start = LAYOUTS[layout]
    draft = read(text)
    (channel,) = draft.recording.channels
    assert (described(draft), channel.rate_hz, draft.start) == ([name_and_unit], 200, start)
    np.testing.assert_array_equal(channel.read(), np.tile(VALUES, 3 if "one field" in layout else 1))


def test_a_labchart_export_with_swapped_columns_is_refused(read):
    swapped = each_line(LABCHART + TIMED, lambda x: x if "Interval" in x else "\t".join(x.split("\t")[::-1]))
    with pytest.raises(FormatError, match="line 2: its key is not in the first column"):
        read(swapped)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("ЭКГ", "cp1251"),
        ("Пульс", "cp1251"),
        ("心电", "gbk"),
        ("脉搏波", "gbk"),
        ("心電図", "cp932"),
        ("パルス", "cp932"),
        ("심전도", "cp949"),
        ("Größe °C", "cp1252"),
        ("Derivação", "cp1252"),
        ("Ääni", "cp1252"),
    ],
)
def test_a_code_page_is_told_from_the_heading(read, name, encoding):
    draft = read(f"time\t{name}\n{TIMED}", encoding=encoding)
    assert described(draft) == [(name, "")]
    assert any(encoding in note for note in draft.notes) == (encoding != "cp1252")


@pytest.mark.parametrize(("system", "name"), [("cp936", "公里"), ("cp949", "公里".encode("gbk").decode("cp949"))])
def test_the_systems_code_page_settles_a_doubt(read, monkeypatch, system, name):
    monkeypatch.setattr("locale.getencoding", lambda: system)
    assert described(read(f"time\t公里\n{TIMED}", encoding="gbk")) == [(name, "")]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Eva Muster", "channel 1"),
        ("MUSTER", "channel 1"),
        ("E. Muster", "channel 1"),
        ("Valerie Heartfield", "channel 1"),
        ("Brustmann", "channel 1"),
        ("ECG Eva Muster", "ECG"),
        ("ECG chest", "ECG chest"),
        ("Lead II", "Lead II"),
        ("A0", "A0"),
        ("sensorValue", "sensorValue"),
        ("Zahnrad [mV]", "Zahnrad"),
    ],
)
def test_a_line_above_a_single_column_names_it_only_if_it_tells_of_a_signal(read, line, name):
    draft = read(f"{line}\n{BARE}", rate_hz=200)
    assert (described(draft)[0][0], len(draft.recording.channels[0])) == (name, len(VALUES))
    assert any("Line 1 may be a title" in note for note in draft.notes) == (name == "channel 1")
    assert "uster" not in repr([draft.notes, list(draft.entries)]).lower()


def test_a_spoilt_first_sample_keeps_its_place(read):
    draft = read("ECG\nabout 5\n" + BARE, rate_hz=200)
    np.testing.assert_array_equal(draft.recording.channels[0].read(), [np.nan, *VALUES])


def stamped(ticks_per_s, heading):
    ticks = np.rint(RR_MS * ticks_per_s / 1000).astype(int)
    return f"time [s],{heading}\n" + "".join(
        f"{t / ticks_per_s},{n}\n" for t, n in zip(ticks.cumsum(), ticks, strict=True)
    )


def held():
    beats = np.searchsorted(RR_MS.cumsum(), times_ms := np.arange(0, RR_MS.sum(), 56), side="right")
    return "Time,RtoR\n" + "".join(
        f"{START + timedelta(milliseconds=ms):%F %T.%f},{(-1) ** n * RR_MS[n] / 1000}\n"
        for ms, n in zip(times_ms.tolist(), beats.tolist(), strict=True)
    )


INTERVALS = {
    "Hexoskin's ticks": stamped(256, "RR_interval [s/256](/api/datatype/18/)"),
    "Bluetooth's ticks": stamped(1024, "rr"),
    "samples": stamped(360, "rr"),
    "milliseconds": stamped(1000, "rr"),
    "Zephyr's turning sign": held(),
    "below a title": "Morning reading\n\n" + "\n".join(map(str, RR_MS)),
}


@pytest.mark.parametrize("layout", INTERVALS)
def test_intervals_get_their_true_length(read, layout):
    track = read(INTERVALS[layout]).entries["beats.csv"]
    np.testing.assert_allclose(np.diff(track.events.stamps) * 1000 / track.rate_hz, RR_MS, atol=2.1)


def test_lost_intervals_do_not_change_the_unit(read):
    lines = stamped(1000, "rr").splitlines(keepends=True)
    draft = read("".join(line for n, line in enumerate(lines) if n % 42 != 20))
    assert "RR intervals in ms" in draft.notes[0]
    assert any("7 pauses" in note for note in draft.notes)


def test_intervals_that_outrun_their_stamps_get_a_warning(read):
    lines = stamped(1000, "rr").splitlines(keepends=True)
    draft = read("".join(line * (1 + (n % 10 == 5)) for n, line in enumerate(lines)))
    assert any("10 % more time than the stamps" in note for note in draft.notes)


@pytest.mark.parametrize(
    "text",
    [
        rows(lambda n, v: json.dumps({"time": n / 200, "ecg": v})),
        json.dumps({"fs": "200", "ecg": list(map(str, VALUES.tolist()))}),
    ],
    ids=["a record on each line", "numbers in quotes"],
)
def test_json_as_loggers_write_it(read, text):
    (channel,) = read(text, "a.jsonl").recording.channels
    assert (channel.rate_hz, channel.kind, channel.read().tolist()) == (200, "ecg", VALUES.tolist())


@pytest.mark.parametrize(
    ("described_as", "cause"),
    [
        ('{\n"SamplingFrequency": 50,\n}', "a_physio.json: line 3"),
        ('{"SamplingFrequency": "n/a"}', "SamplingFrequency"),
    ],
)
def test_a_faulty_bids_description_is_named(tmp_path, described_as, cause):
    (tmp_path / "a_physio.json").write_text(described_as)
    (tmp_path / "a_physio.tsv.gz").write_bytes(gzip.compress(BARE.encode()))
    with pytest.raises(FormatError, match=cause):
        read_foreign(tmp_path / "a_physio.tsv.gz")


def test_a_sheet_that_would_fill_the_memory_is_refused(tmp_path, monkeypatch):
    write_workbook(tmp_path / "a.ods", {"Data": [(n / 200, v, v) for n, v in enumerate(VALUES.tolist())]})
    monkeypatch.setattr(excel, "_MOST_CELLS", 1200)
    assert len(read_foreign(tmp_path / "a.ods").recording.channels) == 2
    monkeypatch.setattr(excel, "_MOST_CELLS", 700)
    with pytest.raises(FormatError, match=r"at most 700 cells\. Save it as CSV"):
        read_foreign(tmp_path / "a.ods")
