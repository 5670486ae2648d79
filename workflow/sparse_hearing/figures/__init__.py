"""What all figures share. A study's own figures are in its folder."""
