"""Which search a recording gets, by its ears and by what the user knows."""

from sparse_hearing.separator.locate import one_ear, two_channels
from sparse_hearing.separator.recording import Recording
from sparse_hearing.separator.request import Request
from sparse_hearing.separator.scene import Scene, UnsearchedScene


def locate_sources(recording: Recording, request: Request) -> Scene:
    """A first pass over the whole recording, so that a source keeps its output through pauses and a late start."""
    places = request.places
    if request.model == "thesis" or (request.ears == 1 and not request.learned):
        if places is None:
            return UnsearchedScene(request.source_count or 1)
        return UnsearchedScene(len(places.azimuths_deg))
    if request.ears == 2:
        if places is None:
            return two_channels.find_directions(recording, request.head, request.source_count, request.stated)
        return two_channels.at_given_directions(recording, request.head, places, request.stated.spacing_m)
    survey = one_ear.KindSurvey(recording, request.head, request.dictionary)
    if places is None:
        return one_ear.find_directions(survey, request.source_count)
    return one_ear.at_given_directions(survey, places)
