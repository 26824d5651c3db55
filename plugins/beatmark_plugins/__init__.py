"""Every signal-processing method, in folders by purpose. These modules are no public interface."""
