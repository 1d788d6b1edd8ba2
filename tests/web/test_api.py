import asyncio
import base64
import io
import json
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError
from urllib.parse import urljoin, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import cv2
import pytest
import soundfile

from livereader.web import guard, pages
from tests.helpers import card, jpeg
from tools.driving import COMMAND
from tools.pages import Sheet, book_page, prose

LONG = jpeg(book_page([prose(n, 5) for n in range(6)]))


def ask(link, path, body=None, method=None, **headers):
    request = Request(urljoin(link, path), body, headers, method=method or ("GET" if body is None else "PUT"))
    try:
        return build_opener(ProxyHandler({})).open(request, timeout=120)
    except HTTPError as refusal:
        return refusal


def sent(link, body):
    answer = ask(link, "/api/pages" + "?" + urlsplit(link).query, body)
    assert answer.status == 202
    return json.load(answer)


def finished(link, page):
    while not (report := json.load(ask(link, page["text_url"])))["done"]:
        time.sleep(0.05)
    return report


def test_two_phones_each_get_their_own_page_as_bytes_or_json(serve):
    link, bodies = serve(), [jpeg(card(prose(n, 1))) for n in (1, 2)]
    first, second = (
        sent(link, bodies[0]),
        sent(link, json.dumps({"image": base64.b64encode(bodies[1]).decode()}).encode()),
    )
    assert [finished(link, page)["text"] for page in (first, second)] == [prose(1, 1), prose(2, 1)]
    assert len(first["id"]) >= 22 and 2 < soundfile.info(io.BytesIO(ask(link, first["speech_url"]).read())).duration < 6


def test_speech_arrives_before_the_page_is_done_and_a_client_that_leaves_frees_its_work(serve):
    link = serve()
    page = sent(link, LONG)
    with ask(link, page["speech_url"]) as speech:
        assert len(speech.read(1000)) == 1000 and not json.load(ask(link, page["text_url"]))["done"]
    assert ask(link, page["text_url"], method="DELETE").status == 204
    while any("livereader" in str(task) and "forget_idle" not in str(task) for task in asyncio.all_tasks(serve.loop)):
        time.sleep(0.05)
    assert ask(link, page["text_url"]).status == 404


@pytest.mark.parametrize(
    ("picture", "told"),
    [
        (card(""), "No text was found"),
        (card(prose(1, 4))[:, :700], "farther from the page"),
        (card(prose(1, 4)) // 6, "dark"),
        (cv2.GaussianBlur(card(prose(1, 4)), (0, 0), 5), "blurred. Rest"),
    ],
)
def test_a_poor_photograph_is_told_how_to_be_taken_again(serve, picture, told):
    link = serve()
    assert told in finished(link, sent(link, jpeg(picture)))["message"]


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/api/pages", b"plain words", {}, 400),
        ("/api/pages", b"", {}, 400),
        ("/api/pages", LONG[:9000], {}, 400),
        ("/api/pages", b'{"image": 3}', {}, 400),
        ("/api/pages/unknown", None, {}, 404),
        ("/api/pages/unknown/speech.mp3", None, {}, 404),
        ("/api/pages", None, {}, 405),
        ("/", None, {"Host": "elsewhere.example"}, 403),
        ("/api/pages", b"x", {"Origin": "http://elsewhere.example"}, 403),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_each_refusal_is_json_with_a_message(serve, path, body, headers, status):
    answer = ask(serve(), path, body, **headers)
    assert answer.status == status and json.load(answer)["message"].endswith(".")


def test_a_body_over_40_megabytes_is_refused_before_it_is_sent(serve):
    address = urlsplit(serve())
    with socket.create_connection((address.hostname, address.port)) as connection:
        head = f"PUT /api/pages HTTP/1.1\r\nHost: {address.netloc}\r\n"
        head += "Content-Length: 41000000\r\nExpect: 100-continue\r\n\r\n"
        connection.sendall(head.encode())
        assert connection.recv(99).startswith(b"HTTP/1.1 413")


def test_beyond_loopback_everything_needs_the_token(serve, monkeypatch):
    assert guard.Guard("0.0.0.0").token != guard.Guard("0.0.0.0").token and not guard.Guard("::1").token
    monkeypatch.setattr(guard, "is_loopback", lambda _: False)
    link = serve()
    page, token = sent(link, jpeg(card("Private words."))), link.partition("token=")[2]
    assert {ask(link, path).status for path in ("/?", "/?token=wrong", f"/api/pages/{page['id']}")} == {401}
    assert ask(link, f"/api/pages/{page['id']}", Authorization=f"Bearer {token}").status == 200
    assert finished(link, page)["text"] == "Private words."


def test_results_are_bounded_in_number_and_expire(serve, monkeypatch):
    monkeypatch.setattr(pages, "MOST_KEPT", 2)
    link, kept = serve(), []
    for _ in range(3):
        kept.append(sent(link, jpeg(card("Hello there."))))
        finished(link, kept[-1])
    assert [ask(link, page["text_url"]).status for page in kept] == [404, 200, 200]
    monkeypatch.setattr(pages, "LIFE", 0)
    assert ask(link, sent(link, jpeg(card("Hello there.")))["text_url"]).status == 404


def test_fifty_uploads_from_ten_clients_are_each_answered_rightly_or_told_to_wait():
    def upload(number):
        is_bad = number % 5 == 0
        answer = ask(link, "/api/pages", b"rubbish" if is_bad else jpeg(card(prose(number, 1))))
        if answer.status == 429:
            return int(answer.headers["Retry-After"]) and "wait"
        if is_bad:
            return answer.status == 400 and "refused"
        return finished(link, json.load(answer))["text"] == prose(number, 1) and "read"

    with subprocess.Popen([*COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            link = server.stdout.readline().split()[1]
            with ThreadPoolExecutor(10) as clients:
                outcomes = set(clients.map(upload, range(50)))
        finally:
            server.terminate()
    assert outcomes == {"read", "refused", "wait"} and server.returncode == 0


def test_an_answer_waits_for_its_page_and_its_place_is_where_speech_begins(serve):
    link, sheet = serve(), Sheet(1000, 500)
    sheet.text(prose(1, 2), 80, 70, 840)
    sheet.text("Total: $14.20", 80, 380, 840)
    page = sent(link, jpeg(sheet.pixels))
    answer = json.load(ask(link, page["answer_url"] + "?question=what+is+the+total"))
    assert (answer["found"], answer["text"]) == (True, "Total: $14.20.")
    assert 1 < soundfile.info(io.BytesIO(ask(link, answer["place_url"]).read())).duration < 4.5
    assert [ask(link, page["answer_url"] + query).status for query in ("", "?question=" + "a" * 201)] == [400, 400]


def test_finished_speech_honours_a_range(serve):
    link, opener = serve(), build_opener(ProxyHandler({}))
    sent = json.load(opener.open(Request(urljoin(link, "/api/pages"), jpeg(card("Hello there.")), method="PUT")))
    opener.open(urljoin(link, sent["answer_url"] + "?question=total"))
    address = urljoin(link, sent["speech_url"])
    part, whole = (opener.open(Request(address, headers={"Range": f"bytes={span}"})) for span in ("100-199", "0-"))
    sound = whole.read()
    assert (part.status, part.headers["Content-Range"]) == (206, f"bytes 100-199/{len(sound)}")
    assert part.read() == sound[100:200]
    with pytest.raises(HTTPError, match="416"):
        opener.open(Request(address, headers={"Range": "bytes=99999999-"}))
