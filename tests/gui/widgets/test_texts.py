"""Each text for the user is written so that it can be translated. docs/architecture.md has the rules."""

import ast
import re
import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(str(Path(__file__).parents[3] / "scripts" / "translations.py"))
PROSE = re.compile(r"[A-Za-z]{2,},? (\{\} )?[a-z]{2,},? (\{\} )?[a-z]{2}")
FOR_PROGRAMMERS = re.compile(r"(Value|Index|Type|Assertion|Runtime|Attribute)Error|re\.\w+")
# Code, what is written into other programs' files, and the stored names of features and postures.
NO_MESSAGES = re.compile(r"import sys|Java refuses|## annotation|out of date|(spectral peak|median \w,|lying on) ")


def wording(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def is_put_together(node):
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        return node.func.attr in ("format", "join")
    return isinstance(node, ast.JoinedStr | ast.BinOp) or SCRIPT["marker_of"](node) == "str"


def unmarked_prose(node, marked, declared):
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_for_reports = isinstance(node, ast.keyword) and node.arg in (
        "method",
        "methods",
        "findings",
    )  # which are in English
    if node in marked or is_docstring or is_for_reports or FOR_PROGRAMMERS.fullmatch(SCRIPT["marker_of"](node)):
        return
    if isinstance(node, ast.Call) and ast.unparse(node) in ("str(error)", "str(reason)"):
        yield node
    elif PROSE.search(text := wording(node)):
        yield from [] if text in declared or NO_MESSAGES.match(text) else [node]
    else:
        for child in ast.iter_child_nodes(node):
            yield from unmarked_prose(child, marked, declared)


def untranslatable(module, declared=()):
    marked = dict(SCRIPT["marked"](module))
    built = [node for node, is_heading in marked.items() if is_put_together(node) and not is_heading]
    return [*built, *unmarked_prose(module, marked, declared)]


def test_no_text_is_put_together_or_left_unmarked():
    declared = SCRIPT["declared_texts"]()
    found = [(place, node) for place, module in SCRIPT["modules"]() for node in untranslatable(module, declared)]
    assert [f"{place}:{node.lineno}: {ast.unparse(node)}" for place, node in found] == []


@pytest.mark.parametrize(
    "code",
    [
        "raise EditError(f'{name} is taken.')",
        "raise PluginError(name + ' failed')",
        "raise SaveError(str(error))",
        "report_note('%s left' % name)",
        "report_note(' '.join(notes))",
        "def f():\n  text = 'Add {}'.format(name) if name else ''\n  return Step(text, [])",
        "Table(headings, rows, caption=f'Over {count}')",
        "warnings.append(f'{name} is left out.')",
        "warnings.append(str(error))",
        "Message('{0}: {1}', name, 'it is empty')",
    ],
)
def test_such_a_text_is_found(code):
    assert len(untranslatable(ast.parse(code))) == 1
