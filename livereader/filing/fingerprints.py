"""A digest of what a file holds on a page. It shows whether a page has changed, and never which page it is."""

import hashlib

from livereader.files.sheets import Content
from livereader.vision.image.picture import Picture
from livereader.vision.image.typeset import TypesetPage


def fingerprint(content: Content) -> str:
    """The same as formats 1 and 2 stored."""
    if isinstance(content, TypesetPage) and content.identity:
        data = content.identity.encode()
    elif isinstance(content, Picture):
        data = content.content if isinstance(content.content, bytes) else content.content.tobytes()
    else:
        data = "\n".join(line.text for line in content).encode()
    return hashlib.sha256(data).hexdigest()
