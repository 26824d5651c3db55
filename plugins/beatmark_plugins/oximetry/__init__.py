"""Oxygen saturation and pulse rate from the photoplethysmogram (Volmer 2010)."""
