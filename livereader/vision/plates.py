"""Number plates."""


def plates_in(grey, detector, recogniser):
    return []
