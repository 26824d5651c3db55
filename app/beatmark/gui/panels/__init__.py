"""The panels beside the signals."""
