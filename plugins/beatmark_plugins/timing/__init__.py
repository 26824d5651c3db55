"""Delays between the sensors that see one heartbeat."""
