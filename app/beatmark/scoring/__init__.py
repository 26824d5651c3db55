"""Judging triggers against a reference."""
