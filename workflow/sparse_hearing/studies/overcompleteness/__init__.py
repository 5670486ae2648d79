"""Why so many neurons? Real sounds, separated with one ear, against the size of the code."""
