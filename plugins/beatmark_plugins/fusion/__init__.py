"""Methods that join several sensors' triggers."""
