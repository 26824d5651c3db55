import json
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import beatmark
from beatmark.formats.unisens.reading import read_recording
from beatmark.model.entries import Unreadable
from beatmark.model.errors import BeatmarkError
from support.data import REAL_UNISENS, real_data
from support.recordings import CSV, event_entry, files_of, header, signal_entry, small_recording, write_folder


@pytest.mark.parametrize("name", REAL_UNISENS)
def test_real_recordings_agree_with_independent_figures(name, cli):
    expected = json.loads(real_data("unisens/expected.json").read_text(encoding="utf-8"))[name]["entries"]
    status, out, _ = cli("info", real_data(f"unisens/{name}"), "--stats", "--json")
    found = {entry["id"]: entry for entry in json.loads(out)["entries"]}
    recording = read_recording(real_data(f"unisens/{name}")).recording
    assert status == 0
    assert list(found) == list(expected)
    for entry_id, figures in expected.items():
        for key in {"kind", "present", "rate", "count", "channels", "unit"} & set(figures):
            assert found[entry_id][key] == figures[key], (entry_id, key)
        if figures["kind"] == "event" and figures["present"]:
            rows = [[stamp, tag.type, tag.comment] for stamp, tag in recording.track(entry_id).events]
            assert Counter(row[1] for row in rows) == figures["types"]
            assert figures["first"] in rows[: 1 if figures["sorted"] else None]
            assert figures["last"] in rows[-1 if figures["sorted"] else 0 :]
            continue
        for key in {"first", "last", "mean"} & set(figures):
            np.testing.assert_allclose(found[entry_id][key], figures[key], rtol=1e-6, err_msg=entry_id)
        if "first_stamp" in figures:
            assert recording.entries[entry_id].stamps[[0, -1]].tolist() == [
                figures["first_stamp"],
                figures["last_stamp"],
            ]


@pytest.mark.parametrize("order", ["LITTLE", "BIG"])
@pytest.mark.parametrize(("name", "code"), [("int64", "i8"), ("uint64", "u8"), ("uint8", "u1"), ("float", "f4")])
def test_binary_values_are_stamped_and_scaled_in_either_byte_order(tmp_path, order, name, code):
    sign = "<" if order == "LITTLE" else ">"
    records = np.array([(258, (1, 9)), (500, (3, 7))], dtype=[("", sign + "i8"), ("", sign + code, 2)])
    attributes, layout = f'dataType="{name}" baseline="5" lsbValue="0.5"', f'<binFileFormat endianess="{order}"/>'
    entry = signal_entry("v.bin", attributes, layout, ("a", "b"), "valuesEntry")
    series = beatmark.open(write_folder(tmp_path, [entry], {"v.bin": records.tobytes()})).series("v.bin")
    assert series.times_s.tolist() == [1.032, 2.0]
    assert {key: column.tolist() for key, column in series.columns.items()} == {"a": [-2, -1], "b": [2, 1]}


CLEAN_EVENTS = "100;N;Rücken\n250;V;\n1200;N;a, b\n"
SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "heading": lambda text: ("stamp;a;b\n" + text).encode(),
    "title and heading": lambda text: ("2024 export, ward 3;;\n\nstamp;a;b\n" + text).encode(),
    "empty rows": lambda text: (";;\n" + text.replace("\n", "\n;;\n\n")).encode(),
    "quoted": lambda text: "".join('"' + row.replace(";", '";"') + '"\n' for row in text.splitlines()).encode(),
    "decimal stamps": lambda text: "".join(row.replace(";", ".0;", 1) + "\n" for row in text.splitlines()).encode(),
    "decimal commas": lambda text: text.replace(".", ",").encode(),
    "tabs": lambda text: text.replace(";", "\t").encode(),
    "trailing separators": lambda text: text.replace("\n", ";\n").encode(),
}


@pytest.mark.parametrize("saved", SAVED_AS.values(), ids=SAVED_AS)
def test_csv_as_people_save_it_reads_like_the_clean_file(tmp_path, saved):
    entries = [event_entry(), *(signal_entry(n, "", CSV, "ab", t) for n, t in (("v.csv", "valuesEntry"),))]
    entries.append(signal_entry("s.csv", "", CSV, "abc"))
    numbers = "100;1.5;-2.25\n250;1e3;0.125\n"
    files = {"beats.csv": saved(CLEAN_EVENTS), "v.csv": saved(numbers), "s.csv": saved(numbers)}
    if saved is SAVED_AS["decimal stamps"]:
        files["s.csv"] = numbers.encode()
    review = beatmark.open(write_folder(tmp_path / "Prüfung 1", entries, files))
    beats = review.beats("beats.csv")
    assert (beats.times_s.tolist(), beats.labels, beats.comments) == (
        [0.1, 0.25, 1.2],
        list("NVN"),
        ["Rücken", "", "a, b"],
    )
    assert review.series("v.csv").columns["b"].tolist() == [-2.25, 0.125]
    assert [review.channel(f"s.csv:{name}").read().tolist() for name in "abc"] == [
        [100, 250],
        [1.5, 1000],
        [-2.25, 0.125],
    ]
    assert all("heading" in warning for warning in review.warnings)
    review.add_beat("beats.csv", 0.004)


def test_names_in_another_letter_case_are_found_and_saved_in_place(small):
    for old, new in (("unisens.xml", "Unisens.XML"), ("ecg.bin", "ECG.BIN"), ("beats.csv", "Beats.CSV")):
        (small / old).rename(small / new)
    with beatmark.open(small) as review:
        assert (review.warnings, len(review.channel("ecg.bin"))) == ([], 5000)
        review.remove_beat("beats.csv", 1.0)
        review.save()
    assert set(files_of(small)) == {"Unisens.XML", "ECG.BIN", "Beats.CSV", "beatmark-history.jsonl"}
    assert (small / "Beats.CSV").read_text().startswith("2000;")


def test_an_ambiguous_number_is_refused_with_file_and_line(tmp_path):
    folder = write_folder(tmp_path, [signal_entry("s.csv", "", CSV)], {"s.csv": "12\n1,234\n999\n"})
    (warning,) = beatmark.open(folder).warnings
    assert warning.startswith("s.csv: line 2: '1,234' may mean 1.234 or 1234")


def test_a_bad_sample_is_a_gap_so_that_later_ones_keep_their_time(tmp_path):
    review = beatmark.open(write_folder(tmp_path, [signal_entry("s.csv", "", CSV)], {"s.csv": "1\n2\nx3\n4\n"}))
    np.testing.assert_array_equal(review.channel("s.csv").read(), [1, 2, np.nan, 4])
    assert "line 3" in review.warnings[0]


@pytest.mark.parametrize(
    "rows",
    ["100;N\n2OO;N\n300;N\n", "1O0;N\n200;N\n", "100;N\n200.5;N\n", "100;N\nnote\n", ";N\n200;N\n", "#REF!;V\n200;N\n"],
)
def test_a_track_that_was_only_partly_understood_is_never_rewritten(small, rows):
    (small / "beats.csv").write_text(rows)
    with beatmark.open(small) as review:
        assert "beats.csv: line " in review.warnings[0]
        for edit in (lambda: review.add_beat("beats.csv", 5), lambda: review.delete_track("beats.csv")):
            with pytest.raises(BeatmarkError, match="only partly understood"):
                edit()
        review.add_beat(review.copy_track("beats.csv", "mine"), 5)
        review.set_track_channel("beats.csv", "aVR")
        review.save()
    assert (small / "beats.csv").read_text() == rows


def test_a_stray_quote_swallows_no_rows(small):
    (small / "beats.csv").write_text('100;N;"big\n200;";x\n300;N;5"\n400;N;"two\nlines"\n')
    assert beatmark.open(small).beats("beats.csv").comments == ['"big', '5"', "two\nlines"]


def test_a_signal_cut_short_opens_with_what_is_there(small):
    (small / "ecg.bin").write_bytes((small / "ecg.bin").read_bytes()[:4003])
    review = beatmark.open(small)
    assert len(review.channel("II")) == 1000
    assert "cut short" in review.warnings[0]


def test_opening_writes_nothing(small, user_home):
    before = files_of(small)
    beatmark.open(small, recover=True).close()
    assert files_of(small) == before
    assert not (user_home / "journals").exists()


def test_a_broken_header_is_named_with_its_line(small):
    (small / "unisens.xml").write_text(header(signal_entry(), "<eventEntry id=oops>"))
    with pytest.raises(BeatmarkError, match=r"unisens.xml: line 4"):
        beatmark.open(small)


@pytest.mark.parametrize(
    "entry_id", ["../secret.csv", "..\\secret.csv", "{outside}", "C:\\secret.csv", "link.csv", "unisens.xml"]
)
def test_an_id_that_leads_out_of_the_folder_is_refused_and_the_rest_opens(tmp_path, entry_id):
    (outside := tmp_path / "secret.csv").write_text("1;N\n")
    entry_id = entry_id.format(outside=outside)
    folder = small_recording(tmp_path / "r", [event_entry(entry_id)])
    (folder / "link.csv").symlink_to(outside)
    opened = read_recording(folder)
    assert isinstance(opened.recording.entries[entry_id], Unreadable)
    assert "refused" in opened.warnings[0]
    assert len(opened.recording.track("beats.csv").events) == 19


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_no_entity_is_resolved(small, encoding):
    text = f'<!DOCTYPE unisens [<!ENTITY x SYSTEM "{(small / "beats.csv").as_uri()}">]><unisens>&x;</unisens>'
    (small / "unisens.xml").write_text(text, encoding=encoding)
    with pytest.raises(BeatmarkError, match="entities are refused"):
        beatmark.open(small)


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ([signal_entry(channels=["x"] * 1025)], "limit of 1,024"),
        ([signal_entry().replace('"250"', '"1e12"')], "outside the limits"),
        ([signal_entry().replace('"250"', '"0"')], "outside the limits"),
        ([signal_entry().replace('"250"', '"NaN"')], "line 3"),
        ([signal_entry(attributes='dataType="int24"')], "int24"),
    ],
)
def test_an_entry_beyond_the_limits_is_named(tmp_path, entries, cause):
    assert cause in beatmark.open(write_folder(tmp_path, entries, {"ecg.bin": b"\0" * 8})).warnings[0]


def test_too_many_entries_are_refused_at_once(tmp_path):
    with pytest.raises(BeatmarkError, match="limit of 5,000"):
        beatmark.open(write_folder(tmp_path, [event_entry(f"{n}.csv") for n in range(5001)], {}))


FRAGMENTS = [b"", b"\0", b'"', b";", b"\n", b"-", b"9" * 30, b"1e999", b"\xff\xfe", b"<", b"../", b",", b"(", b"NaN"]


@settings(max_examples=200)
@given(data=st.data())
def test_a_mutated_recording_opens_and_saves_or_gives_a_clear_error(tmp_path_factory, data):
    more = [
        signal_entry("v.csv", "", CSV, "ab", "valuesEntry"),
        signal_entry("s.xml", "", "<xmlFileFormat/>"),
        event_entry("e.bin", 'typeLength="2" commentLength="3"', "<binFileFormat/>"),
        event_entry("Artefakt_ecg.csv", ""),
    ]
    files = {
        "v.csv": "1;2.5;3\n4;5;6\n",
        "s.xml": "<signal><sample><data>1</data></sample></signal>",
        "e.bin": b"\1" + b"\0" * 7 + b"ABcde",
        "Artefakt_ecg.csv": "100;(A;x\n900;)A\n",
    }
    folder = small_recording(tmp_path_factory.mktemp("mutated"), more, files)
    for name in data.draw(
        st.lists(st.sampled_from(["unisens.xml", "unisens.xml", "beats.csv", *files]), min_size=1, max_size=3)
    ):
        content = (folder / name).read_bytes()
        at, cut = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 6))
        (folder / name).write_bytes(content[:at] + data.draw(st.sampled_from(FRAGMENTS)) + content[at + cut :])
    try:
        with beatmark.open(folder) as review:
            review.channel("ecg.bin").read()
            review.add_beat("beats.csv", 0.77)
            review.mark_artefact("ecg.bin", 2, 3)
            review.save()
    except BeatmarkError as error:
        message = str(error)
    else:
        message = "saved"
        assert np.isclose(beatmark.open(folder).beats("beats.csv").times_s, 0.77, atol=0.6).any()
    assert len(message) > 4


@pytest.mark.parametrize("last_row", ["7;8", "7.5;70000", "x;8"])
def test_a_large_csv_signal_is_cached_until_it_changes(tmp_path, monkeypatch, last_row):
    folder = write_folder(
        tmp_path, [signal_entry("s.csv", "", CSV, "ab")], {"s.csv": "a;b\r\n" + "1000;-2000\r\n" * 100_000}
    )
    assert beatmark.open(folder).channel("b").read().tolist() == [-2000] * 100_000
    with monkeypatch.context() as patch:
        patch.delattr(np, "loadtxt")
        assert len(beatmark.open(folder).channel("b")) == 100_000
    with (folder / "s.csv").open("a") as file:
        file.write(last_row)
    review = beatmark.open(folder)
    assert review.channel("b").read(99_999).tolist() == [-2000, float(last_row.partition(";")[2])]
    assert any("line 100002" in warning for warning in review.warnings) == last_row.startswith("x")


def test_a_large_csv_signal_is_not_held_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr("beatmark.formats.scratch._IN_MEMORY_BYTES", 0)
    folder = write_folder(tmp_path, [signal_entry("s.csv", "", CSV, "ab")], {"s.csv": "1;2\n" * 999_999 + "3.5;4\n"})
    tracemalloc.start()
    review = beatmark.open(folder)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 8e6  # the samples take 16 MB
    assert review.channel("a").read(999_998).tolist() == [1, 3.5]


def test_a_large_csv_signal_opens_without_a_cache(tmp_path, monkeypatch):
    folder = write_folder(tmp_path / "r", [signal_entry("s.csv", "", CSV, "ab")], {"s.csv": "1000;-2000\n" * 100_000})
    (tmp_path / "no folder").touch()
    monkeypatch.setattr("beatmark.formats.array_cache.user_folder", lambda _: tmp_path / "no folder")
    assert beatmark.open(folder).channel("b").read().tolist() == [-2000] * 100_000


@pytest.mark.parametrize(
    ("first_row", "count"), [("#DIV/0!;7.5", 3), ("about 1;7.5", 3), ("time;1", 2), ("Patient;17", 2)]
)
def test_a_spoilt_first_sample_is_not_taken_for_a_heading(tmp_path, first_row, count):
    folder = write_folder(tmp_path, [signal_entry("s.csv", "", CSV, "ab")], {"s.csv": f"{first_row}\n1;2\n3;4\n"})
    assert len(beatmark.open(folder).channel("b")) == count


def test_a_file_that_two_programs_wrote_to_keeps_the_umlauts_of_both(small):
    (small / "beats.csv").write_bytes("100;N;Rücken\n".encode() + "200;N;Füße\n".encode("cp1252"))
    assert beatmark.open(small).beats("beats.csv").comments == ["Rücken", "Füße"]
