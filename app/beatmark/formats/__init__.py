"""Reading and writing files. Unisens is the native format; the others are imported and exported."""
