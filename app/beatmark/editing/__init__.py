"""Edits as values. Undo, the journal and the history all read the same ones."""
