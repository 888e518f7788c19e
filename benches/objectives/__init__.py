"""Cases of least travel and shortest worst trip, scored with nothing from the program."""
