"""Errors whose message is written for the user."""


class BeatmarkError(Exception):
    """Something could not be done; the message names the cause."""


class FormatError(BeatmarkError):
    """A file cannot be read as what it claims to be."""


class UnknownTimeUnitError(FormatError):
    """A list's whole numbers may count seconds, milliseconds or samples."""


class UnknownEntryError(BeatmarkError):
    """No entry or channel answers to a name."""


class EditError(BeatmarkError):
    """An edit was refused, and nothing changed."""


class SaveError(BeatmarkError):
    """Writing failed; unsaved edits are still there."""


class ConflictError(SaveError):
    """Someone else changed the same entries since they were read."""

    def __init__(self, entry_ids: list[str]) -> None:
        super().__init__(
            f"{', '.join(entry_ids)} changed on disk after being read here. "
            "Nothing was written; keep both versions to save yours under another name."
        )
        self.entry_ids = entry_ids


class CancelledError(BeatmarkError):
    """The user stopped the work."""


class PluginError(BeatmarkError):
    """A plugin cannot work with what it was given, or failed."""
