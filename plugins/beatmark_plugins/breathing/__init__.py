"""Breathing: curves, breath triggers and rates from any sensor."""
