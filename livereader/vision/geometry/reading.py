"""The characters of a strip, with their places along it."""

from dataclasses import dataclass
from functools import cached_property

from livereader.vision.geometry.arrays import Floats


@dataclass(frozen=True)
class Reading:
    """What one strip says, character by character."""

    text: str
    places: Floats  # the middle of each character, as a share of the strip's width
    confidences: Floats
    spaces: Floats  # how likely it is that a space, which was not chosen, stands before each character
    seconds: str = ""  # the second choice for each character, where the recogniser tells
    points: tuple[float, ...] = ()  # like `spaces`, for a point or a comma
    script: str = "Latin"  # or the other one that it holds
    others: tuple["Reading", ...] = ()  # where it is the best among the plain strip and its first variants: the rest

    @cached_property
    def confidence(self) -> float:
        """The mean over all but spaces, which are easy to get right in rubbish too."""
        inked = [value for letter, value in zip(self.text, self.confidences.tolist(), strict=True) if letter != " "]
        return sum(inked) / len(inked) if inked else 0.0

    @cached_property
    def sure_characters(self) -> float:
        """About the number of characters that were read surely, less a little for each that was not."""
        weights = [1.0 if c.isalnum() else 0.0 if c.isspace() else 0.4 for c in self.text]
        return float((1.3 * self.confidences**3 - 0.3) @ weights)
