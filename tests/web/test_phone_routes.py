import base64
import json
import ssl
from urllib.error import HTTPError
from urllib.request import HTTPSHandler, ProxyHandler, Request, build_opener

import numpy as np
import pytest

from livereader.capture.turns.full_size import enlarged
from livereader.capture.turns.trigger import Shot
from livereader.errors import InputError
from livereader.places import data_folder
from livereader.vision.image.picture import Picture
from livereader.vision.image.scaling import fitted
from livereader.web import phone_routes
from tests.capture.scenes import view
from tests.helpers import jpeg


class Phone:
    def __init__(self, link, name):
        self._link, self._headers = link, {"X-Phone": name * 16, "X-Page": "one"}
        self.status = self.send("join")[0]

    def send(self, route, body=None, method="POST"):
        data = body if isinstance(body, bytes) else json.dumps(body or {}).encode()
        request = Request(f"{self._link}api/phone/{route}", data, self._headers, method=method)
        try:
            response = build_opener(ProxyHandler({})).open(request)
        except HTTPError as refusal:
            response = refusal
        return response.status, json.load(response)

    def sound(self, **known):
        while not (news := self.send("news", known)[1])["sound"]:
            known |= {"stream": news["stream"], "view": news["version"]}
        return news


def test_the_place_moves_only_by_what_is_played_lost_sound_comes_again_and_phones_are_apart(serve):
    link = serve()
    one, other = Phone(link, "a"), Phone(link, "b")
    one.send("files?name=../../a.txt", b"The first sentence is here. The second is here.", "PUT")
    first = one.sound()
    again = one.sound(stream=first["stream"], received=0)
    assert again["start"] == 0 and base64.b64decode(again["sound"]).startswith(base64.b64decode(first["sound"]))
    assert one.send("news")[1]["view"]["place"] is None
    other.send("command", {"phrase": "stop"})
    assert other.send("news")[1]["view"]["sheet"]["paragraphs"] == []
    position = 0
    while one.send("news")[1]["view"]["place"] != [1, 5]:
        news = one.sound(stream=first["stream"], received=position)
        position += min(4000, len(base64.b64decode(news["sound"])) // 2)
        one.send("played", {"stream": first["stream"], "position": position})
    assert position > 22050


def test_it_refuses_beyond_its_limits(serve, monkeypatch):
    monkeypatch.setattr(phone_routes, "_GONE", 999)
    link = serve()
    phones = [Phone(link, name) for name in "abcde"]
    assert [phone.status for phone in phones] == [200] * 4 + [429]
    bodies = [jpeg(np.zeros((8, 1281), np.uint8)), bytes(1_000_001), b"no picture"]
    assert [phones[0].send("frame", body)[0] for body in bodies] == [413, 413, 400]
    assert phones[1].send("played", {"position": "far"})[0] == 400 and phones[4].send("news")[0] == 410
    monkeypatch.setattr(phone_routes, "_SECOND", 999)
    frame = jpeg(np.zeros((8, 8), np.uint8))
    assert [phones[2].send("frame", frame)[0] for _ in range(16)] == [200] * 15 + [429]


def test_the_certificate_is_kept_and_valid_and_a_bad_one_is_refused(server, tmp_path):
    server.start()
    made = (data_folder() / "certificate.pem").read_bytes()
    trusting = HTTPSHandler(context=ssl.create_default_context(cafile=data_folder() / "certificate.pem"))
    assert b"Start live reading" in build_opener(ProxyHandler({}), trusting).open(server.start().secure).read()
    assert (data_folder() / "certificate.pem").read_bytes() == made
    (tmp_path / "own.pem").write_text("no certificate")
    with pytest.raises(InputError, match="Give a PEM file"):
        server.start(certificate=tmp_path / "own.pem")


def test_a_full_size_frame_is_used_only_if_it_shows_the_same_page():
    shot = Shot(Picture(fitted(view(0), 1280)), None, True)
    assert enlarged(shot, Picture(view(0, x=0.01))).picture.size == view(0).shape[1::-1]
    assert enlarged(shot, Picture(view(1))) is shot
