"""Signals derived from other signals."""
