"""Bring the translation files up to date with the source: `uv run python scripts/translations.py`.

New texts are added as unfinished. Translate them (`uv run pyside6-linguist FILE.ts`), and run this again to compile.
"""

import ast
import builtins
import re
import subprocess
import sys
from pathlib import Path

from lxml import etree

from beatmark.formats.column_names import column_name, readable_heading
from beatmark.gui.widgets.translation import CONTEXT, KNOWN_KINDS
from beatmark.model.messages import split_template
from beatmark.model.sensors import SensorKind
from beatmark.model.tracks import Role
from beatmark.plugin.catalogue import load_catalogue
from beatmark_plugins.hrv.measuring import AMOUNTS, GRADES, MEASURES
from beatmark_plugins.hrv.packets import FEATURES
from beatmark_plugins.statistics.compare_phases import PHASE_HEADINGS

ROOT = Path(__file__).parents[1]
FILES = sorted((ROOT / "resources" / "beatmark_resources" / "translations").glob("*.ts"))
# Their texts never reach the window.
UNSEEN = re.compile(
    r"app/beatmark/(cli/|simulation/|api/|reporting/|review/event_report\.py|"
    r"formats/works\.py|gui/shell/platform\.py|model/messages\.py)"
)
# The calls that mark a text, and the arguments in which they take it. A table's is the list of its headings.
MARKERS = dict.fromkeys(["Message", "tr", "report_note", "Step", "Error"], (0,)) | {
    "Table": (0, "caption"),
    "ReportedTable": (0, "caption"),
    "Plot": (1, 2, "x_label", "y_label"),
    "HeatMap": (3, "label"),
    "limits.check_at_most": (2,),
}


def modules():
    for file in sorted([*(ROOT / "app").rglob("*.py"), *(ROOT / "plugins").rglob("*.py")]):
        if not UNSEEN.match(place := file.relative_to(ROOT).as_posix()):
            yield place, ast.parse(file.read_text(encoding="utf-8"))


def marker_of(node):
    """Return the name that is called. Our own errors are all one marker."""
    name = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
    return "Error" if name.endswith("Error") and not hasattr(builtins, name) else name


def marked(module):
    """Yield each expression that a marker takes as a text, and whether it is a heading."""
    for statement in module.body:
        for call in ast.walk(statement):
            if (name := marker_of(call)) in MARKERS:
                given = dict(enumerate(call.args)) | {keyword.arg: keyword.value for keyword in call.keywords}
                for key in given.keys() & MARKERS[name]:
                    scope, is_heading = [*module.body, *ast.walk(statement)], name.endswith("Table") and key == 0
                    yield from ((each, is_heading) for each in _choices(given[key], scope))


def _choices(node, scope):
    """Follow variables, conditions and collections to the expressions that they can stand for."""
    match node:
        case ast.Name(id=name):
            assignments = [each for each in scope if _assigned_name(each) == name]
            parts, scope = [each.value for each in assignments], [each for each in scope if each not in assignments]
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.List(elts=parts) | ast.Tuple(elts=parts) | ast.Dict(values=parts) | ast.BoolOp(values=parts):
            pass
        case ast.Starred(value=part) | ast.Subscript(value=part) | ast.BinOp(left=part, op=ast.Mult()):
            parts = [part]
        case ast.BinOp(op=ast.BitOr()):
            parts = [node.left, node.right]
        case ast.Call(func=ast.Attribute(attr="get")):
            parts = [node.func.value, *node.args[1:]]
        case _:
            return [node]
    return [choice for part in parts for choice in _choices(part, scope)]


def _assigned_name(node):
    match node:
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AugAssign(target=ast.Name(id=name)):
            return name


def declared_texts():
    """Return the texts that stand in lists and declarations, rather than in a marker."""
    texts = {*KNOWN_KINDS, *(kind.caption for kind in SensorKind), *(role.value for role in Role)}
    texts |= {readable_heading(name) for name in (*MEASURES, *AMOUNTS, *GRADES, *PHASE_HEADINGS)}  # put together
    texts |= {column_name(name).arguments[-1] for name in FEATURES}
    for plugin in load_catalogue().plugins.values():
        if plugin.module.startswith("beatmark_plugins"):
            texts |= {plugin.title, plugin.summary, *(slot.label for slot in plugin.inputs)}
            texts |= {text for each in plugin.settings for text in (each.label, each.help, *each.choices)}
    return texts


def window_texts():
    texts = declared_texts()
    for _, module in modules():
        for node, is_heading in marked(module):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                texts.add(readable_heading(node.value) if is_heading else split_template(node.value)[0])
    return sorted(text for text in texts if re.search("[A-Za-z]{2}", text))


def finished_translations(file):
    pairs = ((m.findtext("source"), m.find("translation")) for m in etree.parse(file).iter("message"))
    return {source: made.text for source, made in pairs if made.text and made.get("type") != "unfinished"}


def update(file, texts):
    known = finished_translations(file)
    root = etree.Element("TS", version="2.1", language=file.stem.partition("_")[2], sourcelanguage="en")
    context = etree.SubElement(root, "context")
    etree.SubElement(context, "name").text = CONTEXT
    for text in texts:
        message = etree.SubElement(context, "message")
        etree.SubElement(message, "source").text = text
        etree.SubElement(message, "translation", {} if text in known else {"type": "unfinished"}).text = known.get(text)
    file.write_bytes(
        etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True, doctype="<!DOCTYPE TS>")
    )
    subprocess.run([Path(sys.executable).with_name("pyside6-lrelease"), file], check=True)


if __name__ == "__main__":
    for each in FILES:
        update(each, window_texts())
