"""Comparing features between phases, within one recording or over a study."""
