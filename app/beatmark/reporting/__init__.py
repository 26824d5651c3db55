"""What reports say: who reviewed what, the main figures, and the methods. Reports are in English."""
