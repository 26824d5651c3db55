"""Movement classes, learnt from spans that the user labels (Volmer 2010)."""
