"""The window names features and parameters in words. Files keep the plain names."""

import re
from dataclasses import replace

import pytest

from beatmark.formats.column_names import column_name
from beatmark.gui.dialogs.tables_window import TablesWindow
from beatmark.gui.widgets.tables import TableView
from beatmark.gui.widgets.translation import tr
from beatmark.model.annotations import Table
from beatmark.simulation import simulate
from beatmark_plugins.morphology.morphology import morphology
from beatmark_plugins.statistics.compare_phases import compare_phases
from support.texts import texts_in

FEATURES = ["mean_rr_ms", "wp_band11_skewness"]


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("wp_band11_skewness", "Wavelet band 11: Skewness"),
        ("wp_lf_hf", "Wavelets: LF/HF"),
        ("qrs_slope_max_mv_per_ms", "QRS: Steepest upslope (mV/ms)"),
        ("qrs_hermite_0_mv_sqrt_ms", "QRS: Hermite coefficient 0 (mV·√ms)"),
        ("qrs_spectrum_5_10hz_max_mv_ms", "QRS: Spectral peak at 5–10 Hz (mV·ms)"),
        ("st_area_z", "ST: Area, z-score"),
        ("p_holm", "p (Holm)"),
        ("My own_z", "My own_z"),
    ],
)
def test_a_column_is_named_in_words(heading, name):
    assert column_name(heading) == name


def study():
    rows = [[["A", 0, 60, 800.5 + n, 1.0], ["B", 60, 120, 700 + 2 * n, 1.0 + n % 2]] for n in range(6)]
    return [Table(["phase", "start_s", "end_s", *FEATURES], own, subject=f"P{n}") for n, own in enumerate(rows)]


def test_compared_phases_show_no_plain_name(german, user):
    comparison, _, rules = compare_phases(study())
    view, texts = TableView(), set()
    view.setParent(user.window)
    for table in (comparison, rules):
        view.show_table(table)
        texts |= set(texts_in(view))
    assert {"Mittleres RR (ms)", "Wavelet-Band 11: Schiefe", "Mittleres RR (ms) ≤ 755,25", "Erste: Median"} <= {
        text.strip() for text in texts
    }
    assert [text for text in texts if re.search(r"\w_\w", text)] == []
    assert [row[0] for row in comparison.rows] == FEATURES


def test_a_feature_can_be_asked_for_as_it_is_shown():
    assert [row[0] for row in compare_phases(study(), features="Mean RR")[0].rows] == ["mean_rr_ms"]


def test_a_sweep_names_its_plugin_and_parameters_as_the_form_does(german, user, small):
    declared = user.open(small).page.catalogue().named("pan-tompkins")
    form, swept = user.choose_plugin("detect", declared.name), declared.settings[0]
    user.will(f"{swept.default} {1.1 * swept.default}")
    user.push(form.sweep_button)
    window, label = user.window.findChild(TablesWindow), form.settings_form.fields[swept.name].accessibleName()
    assert (window.windowTitle(), window.view.rows.rows.headings[0]) == (f"{tr(declared.title)}: {label}", label)
    assert [text for text in texts_in(window) if any(setting.name in text for setting in declared.settings)] == []
    assert window.tables[0].headings[0] == swept.name


def test_every_shape_feature_has_a_german_name(german, user):
    lead = simulate(duration_s=30, rate_hz=250).resolve_channels("EKG.bin")[0]
    names = list(map(column_name, morphology(lead)[0].headings[3:-1]))
    english = {word for name in names if tr(name) == name for word in re.findall("[A-Za-z]{4,}", name)}
    assert (len(set(names)), english) == (len(names), {"Minimum", "Maximum", "Amplitude"})


def test_a_feature_can_be_asked_for_by_a_name_that_no_file_has():
    tables = [replace(table, headings=[*table.headings[:-1], "sampen"]) for table in study()]
    assert [row[0] for row in compare_phases(tables, features="Sample entropy")[0].rows] == ["sampen"]
