import pytest

from livereader.events import Events
from livereader.settings import default_settings
from livereader.startup import page_resources, warmed_voices
from tools.phone import Server


@pytest.fixture(scope="session")
def equipment():
    return page_resources(default_settings(), Events()), warmed_voices(default_settings(), must_keep_up=False)


@pytest.fixture
def server(equipment):
    yield (own := Server(*equipment))
    own.close()


@pytest.fixture
def serve(server):
    """Starts the real server in a thread, and gives its link."""

    def start():
        return server.start().plain

    start.loop = server.loop
    return start
