"""A plugin's declaration, read from its signature. Menus, forms, help and validation all come from it."""

import inspect
import math
import re
import types
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from beatmark.model.annotations import Beats, Spans, Table
from beatmark.model.errors import PluginError
from beatmark.model.messages import Message
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel
from beatmark.plugin.context import Context

Value = bool | int | float | str | None
EXPLAIN = "explain"  # the flag that asks a fusion for its `Explanation`
DECLARATION_ATTRIBUTE = "__beatmark_plugin__"
_Function = TypeVar("_Function", bound=Callable[..., object])
_INPUT_TYPES = {Channel: "channel", Beats: "beats", Spans: "spans", Table: "table"}
_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Purpose(StrEnum):
    """The menu in which a plugin stands."""

    DETECT = "detect"
    FUSE = "fuse"
    ANALYSE = "analyse"


@dataclass(frozen=True)
class Input:
    """Describes an argument that takes a `Channel`, `Beats`, `Spans` or `Table`, or a list of them.

    Where the user names no input, the first of the earliest of `kinds` is taken, preferring those whose name matches
    the regular expression `named`. A list needs `at_least` members. It takes all that suit it, or with
    `one_entry` only those in the same entry or group as the first. `holds` says which tracks suit a `Beats` input.
    An input that may be None is left empty unless the user names one, or `kinds` or `named` single one out.

    With `in_place`, the plugin returns these beats with other labels, and those that it marks as `suggested` go into
    the track. A label that a person or another program gave stays, unless a parameter `overwrite` is true.
    """

    label: str = ""
    _: KW_ONLY
    kinds: Sequence[SensorKind] = ()
    named: str = ""
    at_least: int = 1
    one_entry: bool = False
    holds: Literal["beats", "breaths", "markers"] = "beats"
    in_place: bool = False


@dataclass(frozen=True)
class Parameter:
    """Describes a keyword-only argument: a bool, int, float, str or `Literal` of texts, optionally `| None`."""

    label: str = ""
    _: KW_ONLY
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None
    help: str = ""


@dataclass(frozen=True, kw_only=True)
class InputSlot(Input):
    name: str
    takes: str
    many: bool
    optional: bool


@dataclass(frozen=True, kw_only=True)
class Setting(Parameter):
    name: str
    type: str
    default: Value
    choices: Sequence[str]
    optional: bool  # None lets the plugin decide

    def checked(self, given: object) -> Value:
        """Convert a typed or scripted value, or say what would be accepted."""
        text = str(given).strip()
        if self.optional and (given is None or text.lower() in ("", "auto")):
            return None
        if self.type == "bool" and text.lower() in _TRUTH:
            return _TRUTH[text.lower()]
        if self.type == "str" and not self.choices:
            return str(given)
        if chosen := [choice for choice in self.choices if choice.lower() == text.lower()]:
            return chosen[0]
        if self.type in ("int", "float") and (number := self._number(text)) is not None:
            return number
        raise PluginError("{0} cannot be {1!r}: it takes {2}.", self.name, text, self.accepted)

    @property
    def accepted(self) -> str:
        if self.choices:
            return Message("one of {0}", ", ".join(self.choices))
        what = {"bool": "true or false", "int": "a whole number", "float": "a number", "str": "any text"}[self.type]
        lowest = "" if self.minimum is None else Message("from {0:g}", self.minimum)
        highest = "" if self.maximum is None else Message("up to {0:g}", self.maximum)
        accepted = Message.joined([Message(what), lowest, highest, self.unit])
        return Message("{0}, or auto", accepted) if self.optional else accepted

    def _number(self, text: str) -> float | None:
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            return None
        too_low = self.minimum is not None and number < self.minimum
        if not math.isfinite(number) or too_low or (self.maximum is not None and number > self.maximum):
            return None
        if self.type == "int":
            return int(number) if number.is_integer() else None
        return number


@dataclass(frozen=True, kw_only=True)
class Declaration:
    """Plain data, so that the window can offer a plugin without importing it."""

    name: str
    title: str
    summary: str
    purpose: Purpose
    version: str
    recommended: bool
    margin_s: float
    inputs: Sequence[InputSlot]
    settings: Sequence[Setting]
    method: str = ""
    context_argument: str = ""
    module: str = ""  # a module's name, or the path of a dropped-in file
    function: str = ""

    @property
    def pools_recordings(self) -> bool:
        """Whether one run takes the tables of a whole study."""
        return any(slot.takes == "table" and slot.many for slot in self.inputs)

    @property
    def explaining(self) -> dict[str, Value]:
        """The parameters that ask for an explanation, as the window gives them; none if the plugin has no such flag."""
        if self.purpose is Purpose.ANALYSE:  # there a parameter of that name is the plugin's own affair
            return {}
        return {setting.name: True for setting in self.settings if (setting.name, setting.type) == (EXPLAIN, "bool")}

    @property
    def tunable(self) -> list[Setting]:
        """The parameters that bear on the result."""
        return [setting for setting in self.settings if setting.name not in self.explaining]

    def checked_values(self, given: Mapping[str, object]) -> dict[str, Value]:
        """Return a value for every parameter."""
        names = [setting.name for setting in self.settings]
        if unknown := [name for name in given if name not in names]:
            advice = Message("Choose from: {0}.", ", ".join(names)) if names else Message("It has none.")
            raise PluginError("{0} has no parameter {1!r}. {2}", self.name, unknown[0], advice)
        return {s.name: s.checked(given[s.name]) if s.name in given else s.default for s in self.settings}


def plugin(
    name: str,
    *,
    summary: str,
    purpose: Purpose = Purpose.ANALYSE,
    title: str = "",
    version: str = "1",
    recommended: bool = False,
    margin_s: float = 0.0,
    method: str = "",
) -> Callable[[_Function], _Function]:
    """Declare a function as a plugin. It stays an ordinary function.

    On a selected range the plugin sees only that range, with time starting at 0, and `margin_s` more on each side
    in which filters can settle. Its results are cut back to the range.

    `method` goes into a report's paragraph of methods, after the sentence that names the plugin and its inputs. A
    parameter's name in braces stands for the value that was used.
    """
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name):
        raise PluginError("{0!r} cannot name a plugin. Use small letters, digits, '-' and '_'.", name)

    def declare(function: _Function) -> _Function:
        hints = get_type_hints(function, include_extras=True)
        context = next((key for key, hint in hints.items() if hint in (Context, Context | None)), "")
        arguments = [arg for arg in inspect.signature(function).parameters.values() if arg.name != context]
        described = [_describe(argument, hints.get(argument.name)) for argument in arguments]
        declaration = Declaration(
            name=name,
            title=title or name.replace("-", " ").capitalize(),
            summary=summary,
            purpose=Purpose(purpose),
            version=str(version),
            recommended=recommended,
            margin_s=margin_s,
            method=method,
            context_argument=context,
            inputs=[item for item in described if isinstance(item, InputSlot)],
            settings=[item for item in described if isinstance(item, Setting)],
        )
        setattr(function, DECLARATION_ATTRIBUTE, declaration)
        return function

    return declare


def _describe(argument: inspect.Parameter, hint: Any) -> InputSlot | Setting:
    hint, *notes = get_args(hint) if get_origin(hint) is Annotated else (hint,)
    members = get_args(hint) if get_origin(hint) in (Union, types.UnionType) else (hint,)
    optional = type(None) in members
    hint = next(member for member in members if member is not type(None))
    many = get_origin(hint) in (list, Sequence)
    label = argument.name.replace("_", " ").capitalize()
    if takes := _INPUT_TYPES.get(get_args(hint)[0] if many else hint):
        given = vars(next((note for note in notes if isinstance(note, Input)), Input()))
        given = given | {"label": given["label"] or label}
        return InputSlot(**given, name=argument.name, takes=takes, many=many, optional=optional)
    choices = list(get_args(hint)) if get_origin(hint) is Literal else []
    plain = str if choices and all(isinstance(choice, str) for choice in choices) else hint
    if plain not in (bool, int, float, str) or argument.default is inspect.Parameter.empty:
        raise PluginError(
            "The argument {0!r} must be annotated as Channel, Beats, Spans, Table or Context, or as bool, int, float, "
            "str or a Literal of texts with a default.",
            argument.name,
        )
    given = vars(next((note for note in notes if isinstance(note, Parameter)), Parameter()))
    given = given | {"label": given["label"] or label}
    return Setting(
        **given, name=argument.name, type=plain.__name__, default=argument.default, choices=choices, optional=optional
    )
