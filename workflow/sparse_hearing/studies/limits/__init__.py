"""When the thesis's recipe separates with one ear, and when it does not."""
