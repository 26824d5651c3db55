"""The list of commands."""

from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from beatmark.cli.starting import is_plainly_a_path

# By module and function. Only the command that is run is imported, which shortens its start.
_COMMANDS = {
    "open": "window.open_window",
    "demo": "window.demo",
    "info": "info.info",
    "import": "exchange.import_",
    "export": "exchange.export",
    "plugins": "plugins.plugins",
    "run": "plugins.run",
    "update": "plugins.update",
    "compare": "compare.compare",
    "sweep": "compare.sweep",
    "sensors": "sensors.sensors",
    "doubts": "info.doubts",
    "snapshot": "window.snapshot",
    "simulate": "exchange.simulate",
    "launcher": "launcher.launcher",
}


def dispatch(arguments: list[str]) -> int:
    if not arguments or (arguments[0] not in _COMMANDS and _looks_like_path(arguments[0])):
        arguments = ["open", *arguments]
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_beatmark)
    for name in arguments[:1] if arguments[0] in _COMMANDS else _COMMANDS:
        module, function = _COMMANDS[name].split(".")
        app.command(name)(getattr(import_module(f"beatmark.cli.{module}"), function))
    try:
        app(arguments, prog_name="beatmark")
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else int(ending.code is not None)
    return 1


def _looks_like_path(argument: str) -> bool:
    return is_plainly_a_path(argument) or (not argument.startswith("-") and Path(argument).exists())


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"beatmark {version('beatmark')}")
        raise typer.Exit


def _beatmark(
    _version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Review multi-sensor heart recordings. `beatmark [PATH]` opens the window."""
