"""Unisens 2.0: a folder with the header `unisens.xml` and one file for each entry."""
