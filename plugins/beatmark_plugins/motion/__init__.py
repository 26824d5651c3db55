"""Acceleration: cancelling the artefacts of motion, and telling what the subject was doing."""
