"""Simulated recordings of a contactless sensor mat or a finger sensor, with known truth. See docs/simulator.md."""

from beatmark.simulation.mat import Truth
from beatmark.simulation.protocols import Protocol
from beatmark.simulation.recordings import simulate, simulate_with_truth

__all__ = ["Protocol", "Truth", "simulate", "simulate_with_truth"]
