"""From a file to samples: libsndfile for plain ones, and FFmpeg for compressed ones."""
