import asyncio
import json
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from livereader.errors import MissingError
from livereader.language.profile import language
from livereader.language.translation import Translator
from livereader.library.books import Library
from livereader.settings import default_settings
from tests.helpers import QUIET, run, saved, written
from tools.driving import Reader
from tools.pages import book_page, prose


def translated(texts, source, target, **settings):
    async def work():
        async with Translator(replace(default_settings(), translate=target, **settings)) as translator:
            return [await translator.translated(text, language(source)) for text in texts]

    return asyncio.run(work())


@pytest.fixture
def server():
    """LibreTranslate's documented answers. It shouts, and takes 40 characters at most."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            server.requests.append((self.path, request))
            status, answer = 200, {"translatedText": request["q"].upper()}
            if len(request["q"]) > 40:
                status, answer = 400, {"error": "Invalid request: request (99) exceeds text limit (40)"}
            if server.refusals:
                status, answer = server.refusals.pop(0), {"error": server.cause}
            self.wfile.write(f"HTTP/1.0 {status} -\r\nRetry-After: 0\r\n\r\n{json.dumps(answer)}".encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.refusals, server.url = [], [], f"http://127.0.0.1:{server.server_port}"
        server.cause = "Not now"
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield server
        server.shutdown()


def test_apertium_goes_both_ways_and_its_own_marks_stay_text():
    spanish = translated(["The house is big.", "It costs $5 [a/b] ^ <c> \\.", "The dog"], "en", "es")
    assert spanish[0] == "La casa es grande." and spanish[2] == "El perro"
    assert all(mark in spanish[1] for mark in "$[/]^<>\\")
    assert translated(["La casa es grande."], "es", "en") == ["The house is big."]
    assert "10~20" in translated(["Take 10~20 mg."], "en", "es")[0]


def test_the_server_is_asked_as_documented_and_its_limits_are_followed(server):
    server.refusals, text = [429], "a sentence that is a good deal longer than the server allows"
    assert translated([text], "en", "hi", translation_server=server.url, translation_key="k") == [text.upper()]
    assert server.requests[0] == (
        "/translate",
        {"q": text, "source": "en", "target": "hi", "format": "text", "api_key": "k"},
    )


@pytest.mark.parametrize(("status", "remedy"), [(403, "translation_key"), (500, "translation_server"), (302, "server")])
def test_a_refusal_names_its_remedy(server, status, remedy):
    server.refusals = [status]
    with pytest.raises(MissingError, match=remedy):
        translated(["Hello."], "en", "hi", translation_server=server.url)


def test_a_missing_key_is_named_although_it_is_a_bad_request(server):
    server.refusals, server.cause = [400], "Please contact the server operator to get an API key"
    with pytest.raises(MissingError, match="translation_key"):
        translated(["Hello."], "en", "hi", translation_server=server.url)


def test_without_a_translator_the_original_is_given_and_the_cause_is_told(tmp_path):
    result = run("text", "--translate", "hi", written(tmp_path / "a.txt", "The house is big. The dog is small."))
    assert result.stdout == "The house is big. The dog is small.\n"
    assert "translation_server" in result.stderr


def test_an_english_page_is_heard_in_spanish_before_its_end_and_stored_in_english(tmp_path):
    page = saved(tmp_path / "a.png", book_page(["The house is big.", *(prose(n, 5) for n in range(6))]))
    with Reader("read", page, "--translate", "es", "--book", "Casa", *QUIET) as reader:
        reader.wait("page")
        assert reader.events.index(reader.wait("speak", text="La casa es grande.")) < reader.events.index(
            reader.named("line")[-1]
        )
        reader.tell("quit")
        reader.wait("end")
    assert Library().lines(1, 1)[0].text == "The house is big."
