"""Simulated recordings of a contactless sensor mat, with known truth. See docs/simulator.md."""

from beatmark.simulation.mat import Truth, simulate, simulate_with_truth
from beatmark.simulation.protocols import Protocol

__all__ = ["Protocol", "Truth", "simulate", "simulate_with_truth"]
