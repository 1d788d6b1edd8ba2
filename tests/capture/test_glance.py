from dataclasses import replace

import cv2
import numpy as np

from livereader.capture.frames.cross_check import CrossCheck, words_of
from livereader.capture.frames.wording import is_same_thing
from livereader.document import Line
from livereader.language.spoken import DOUBT
from livereader.library.books import Library
from livereader.messages import Announcement, Glanced, InView
from livereader.vision.image.picture import Picture
from livereader.vision.quick_look.print_finding import Sighting, whole_view
from livereader.vision.strips.elements import Strip
from tests.capture.scenes import Watching, label, view, wood
from tests.helpers import jpeg
from tools.driving import LoopbackCamera, Reader

SOUP = ("Net 400 g", 24), ("Tomato Soup", 56)


def test_the_largest_print_comes_first_and_again_only_after_a_while_out_of_view(ocr):
    watching = Watching(ocr, "glance")
    watching.show(label(*SOUP), 0.3)
    assert watching.glanced == ["Tomato Soup", "Net 400 g"]
    assert [line.text for line in watching.of_kind(Glanced)[-1].lines] == watching.glanced
    watching.show(wood(), 2)
    assert watching.of_kind(InView)[-1].texts == ()
    watching.show(label(*SOUP, x=30), 1)
    assert len(watching.glanced) == 2
    watching.show(wood(), 10)
    watching.show(label(*SOUP), 0.5)
    assert watching.glanced[2:] == ["Tomato Soup", "Net 400 g"]
    assert not watching.guidance and not watching.shots


def test_nothing_is_said_before_it_can_be_asked_about(ocr):
    watching, askable = Watching(ocr, "glance"), set()
    watching.show(label(*SOUP), 0.3)
    for news in watching.of_kind(Glanced | InView):
        if isinstance(news, Glanced):
            askable = {line.text for line in news.lines}
        else:
            assert {text.text for text in news.texts} <= askable
    assert askable == {"Tomato Soup", "Net 400 g"}


def test_two_things_are_told_apart_by_one_figure_or_one_rare_word(ocr):
    watching = Watching(ocr, "glance")
    watching.show(label(("Prednisone", 56), ("Take 25 mg", 30)), 1)
    watching.show(label(("Prednisone", 56), ("Take 26 mg", 30)), 1)
    assert [text.text for text in watching.of_kind(InView)[-1].texts] == ["Prednisone", "Take 26 mg"]
    watching.show(wood(), 1.5)
    watching.show(label(("Prednisolone", 56)), 1)
    assert watching.glanced == ["Prednisone", "Take 25 mg", "Take 26 mg", "Prednisolone"]


def test_a_number_is_sure_only_when_two_frames_agree(ocr):
    watching = Watching(ocr, "glance")
    for number in (13, 18):
        watching.show(label((f"Room {number}", 56)), 0.1)
    assert not watching.glanced and watching.of_kind(InView)[-1].is_unclear
    watching.show(label(("Room 18", 56)), 1)
    assert watching.glanced == ["Room 18"]


def test_a_number_that_the_edge_cuts_is_doubted(ocr):
    watching, scene = Watching(ocr, "glance"), label(("Total 1250", 56))[:, :366]
    watching.show(scene, 1)
    assert not watching.glanced
    watching.show(scene, 1.5)
    assert watching.glanced == [f"Total {DOUBT}125"]


def test_an_unchanged_view_is_not_read_again_in_spite_of_tremor_and_exposure(ocr, monkeypatch):
    watching = Watching(ocr, "glance")
    watching.show(label(("Exit", 56)), 1)
    looks = []
    monkeypatch.setattr(ocr.detector, "probabilities", looks.append)
    for step in range(30):
        watching.show(cv2.convertScaleAbs(label(("Exit", 56), x=step % 5), alpha=1 - 0.02 * (step % 7)), 0.1)
    assert watching.glanced == ["Exit"] and not looks and watching.watcher.is_resting


def test_a_blurred_page_gives_a_sound_and_a_sharp_one_is_offered(ocr):
    watching = Watching(ocr, "glance")
    watching.show(cv2.GaussianBlur(view(), (0, 0), 6), 0.5)
    assert watching.of_kind(InView) == [InView((), is_unclear=True)]
    watching.show(view(), 1)
    assert watching.glanced == ["A full page. To hear it, say: read page."] and not watching.shots


def test_darkness_is_told_once(ocr):
    watching = Watching(ocr, "glance")
    assert watching.show(label(*SOUP) // 8, 12) == ["dark"] and not watching.of_kind(Announcement)


def test_a_neighbouring_frame_lifts_a_doubt_only_where_it_shows_the_same_figures(ocr):
    scene = label(("Dose 25 or 50 mg", 32))
    sighting = Sighting.of(whole_view(scene, 640), ocr.detector)
    region = max(sighting.regions(sighting.found), key=lambda region: region.length)
    line = Line(tuple(replace(word, doubted=word.text.isdigit()) for word in words_of(region, ocr)), 0)
    neighbour = np.roll(label(("Dose 25 or 60 mg", 32)), (9, -14), (0, 1))
    cross_check = CrossCheck(Picture(scene), Picture(neighbour), ocr)
    cross_check.note(Strip.of(region))
    assert line.text == "Dose 25 or 50 mg"
    assert [word.text for word in cross_check.retried(line).words if word.doubted] == ["50"]


def test_a_glance_answers_questions_and_stores_nothing_until_a_page_is_read():
    with (
        LoopbackCamera(jpeg(label(("Milk", 60), ("Use by 12/03/2031", 30)))) as camera,
        Reader("live", "--mode", "glance", "--camera", camera.url, "--speaker", "null", "--mic", "none") as reader,
    ):
        reader.wait("speak", text="Use by 12/03/2031")
        reader.tell("when does it expire")
        assert "12/03/2031" in reader.wait("answer")["text"]
        assert not Library().books()
        reader.tell("desk mode")
        assert reader.wait("page", page=1)["text"].startswith("Milk")


def test_another_strength_of_a_medicine_is_not_the_same_thing(ocr):
    packet = ["Aspirin Dispersible Tablets", "Each holds 75 mg", "Keep out of the reach and the sight of children"]
    stronger = [line.replace("75", "300") for line in packet]
    assert is_same_thing(packet[:2], packet, ocr.language.lexicon)
    assert not is_same_thing(stronger, packet, ocr.language.lexicon)
