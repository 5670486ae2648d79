"""What turns a sound into spectra: the thesis's bands, or the fine ones."""

from sparse_hearing.signals.fine_frames import FineFrames
from sparse_hearing.signals.patches import Patches

FrontEnd = Patches | FineFrames
