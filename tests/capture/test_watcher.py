import cv2
import numpy as np
import pytest

from livereader.capture.guidance.advice import Advice, advice_for
from livereader.capture.guidance.coach import Coach
from livereader.capture.guidance.scene import Scene
from livereader.document import Box
from livereader.language.profile import language
from livereader.settings import mode_named
from tests.capture.scenes import Watching, label, room, view, with_hand, wood, words
from tests.helpers import errors, text_in

MOVES = {
    "left": (-1, 0, 0),
    "right": (1, 0, 0),
    "up": (0, -1, 0),
    "down": (0, 1, 0),
    "closer": (0, 0, 1.4),
    "farther": (0, 0, -1.8),
}
STEPS = {"little": 0.06, "some": 0.12, "much": 0.24}


@pytest.mark.parametrize(
    ("start", "background"),
    [((0.4, 0, 1), "white"), ((-0.1, -0.4, 1), "cluttered"), ((0, 0, 1.9), "plain"), ((0.1, 0.1, 0.22), "cluttered")],
)
def test_a_holder_who_does_as_told_gets_the_whole_page(ocr, start, background):
    watching, pose = Watching(ocr, "glasses"), np.array(start, float)
    while not watching.shots:
        assert watching.now < 12, watching.guidance
        if (said := watching.show(view(0, *pose, background=background), 1.5)) and said[-1] in MOVES:
            pose += np.array(MOVES[said[-1]]) * STEPS[watching.guidance[-1].amount]
    assert not watching.shots[0].caveat
    assert errors(text_in(ocr, watching.shots[0].picture.pixels()), " ".join(words(0))) < 0.05


@pytest.mark.parametrize(
    ("scene", "say"),
    [
        (lambda: view() // 8, "Too dark. More light, please."),
        (lambda: np.zeros_like(view()), "The lens is covered."),
        (lambda: room("plain"), "I see no page."),
        (wood, "I see no page."),
        (lambda: wood((190, 195, 200)), "I see no page."),
        (lambda: with_hand(view()), "A hand is over the text."),
        (lambda: with_hand(view(), colour=(45, 60, 95)), "A hand is over the text."),
        (lambda: cv2.circle(view(), (800, 550), 130, (255, 255, 255), -1), "There is glare. Tilt the page."),
        (lambda: cv2.GaussianBlur(view(), (0, 0), 5), "The picture is blurred."),
    ],
)
def test_other_causes_are_named_and_no_direction_is_guessed(ocr, scene, say):
    watching = Watching(ocr, "glasses")
    watching.show(scene(), 1.2)
    assert {guidance.say for guidance in watching.guidance} == {say} and not watching.shots


def test_a_holder_who_is_following_an_instruction_is_not_interrupted(ocr):
    watching = Watching(ocr, "glasses")
    watching.show(view(x=0.4), 1.5)
    for x in np.linspace(0.38, 0.2, 12):
        watching.show(cv2.GaussianBlur(view(x=x), (0, 0), 5), 0.1)
    assert [guidance.advice for guidance in watching.guidance] == ["left"]


def test_the_lamp_is_tried_before_complaining_and_put_out_after_the_picture(ocr):
    switched = []
    watching = Watching(ocr, "glasses", switched.append)
    watching.show(view() // 8, 0.3)
    assert switched == [True] and not watching.guidance
    watching.show(view(), 1)
    assert switched == [True, False] and len(watching.shots) == 1


def test_advice_that_is_not_followed_ends_in_a_reading_and_the_loss_is_told(ocr):
    watching = Watching(ocr, "glasses")
    assert set(watching.show(view(x=0.4), 5)) == {"left"}
    assert [shot.caveat.text for shot in watching.shots] == ["The text is cut off on the right."]


def test_after_twenty_seconds_it_offers_read_page_which_takes_anything(ocr):
    coach = Coach(mode_named("glasses"), language("en"))
    said = [guidance.say for second in range(24) if (guidance := coach.say(Advice("closer"), second))]
    assert "Book closer. The print is still too small. To read it as it is, say: read page." in said
    watching = Watching(ocr, "glasses")
    watching.watcher.aim("now")
    watching.show(wood(), 0.3)
    assert len(watching.shots) == 1


def test_a_packet_in_a_hand_that_is_never_still_is_read_from_a_sharp_frame_and_once(ocr):
    watching = Watching(ocr, "glasses", is_recorded=True)
    for step in range(30):
        scene = label(("Tomato Soup", 56), ("with basil", 28), x=25 * (step % 3))
        watching.show(cv2.blur(scene, (21, 5)) if step % 4 else scene, 0.1)
    assert not watching.guidance and not watching.shots[0].replaces
    assert [text_in(ocr, shot.picture.pixels()) for shot in watching.shots] == ["Tomato Soup with basil"]


def test_the_last_view_of_a_recording_is_not_lost(ocr):
    watching = Watching(ocr, "glasses", is_recorded=True)
    watching.show(label(("Tomato Soup", 56), x=-170)[:, :400], 0.5)
    assert not watching.shots and watching.watcher.finish().caveat.text == "The text is cut off on the left."


def test_the_blurred_page_of_a_spread_is_named_and_read_once_it_is_sharp(ocr):
    sharp = np.hstack([view(seed, size=0.7)[:, 380:1220] for seed in (0, 1)])
    soft = np.hstack([sharp[:, :840], cv2.GaussianBlur(sharp[:, 840:], (0, 0), 4)])
    watching = Watching(ocr, "book")
    assert not watching.show(soft, 2.2) + watching.show(sharp, 1.5)
    assert [shot.caveat and shot.caveat.text for shot in watching.shots] == ["The right page is blurred.", None]
    assert watching.shots[0].caveat.event.fields["advice"] == "blurred"
    following = np.hstack([view(seed, size=0.7)[:, 380:1220] for seed in (2, 3)])
    watching.show(np.hstack([sharp[:, :840], following[:, 840:]]), 1.2)  # a leaf that stops in mid-turn
    assert len(watching.shots) == 2


def test_a_change_of_mode_does_not_read_the_same_page_again(ocr):
    watching = Watching(ocr, "glasses")
    watching.show(view(), 0.5)
    watching.watcher.switch(mode_named("book"))
    watching.show(view(), 1)
    assert [shot.replaces for shot in watching.shots] == [True]


def test_glasses_rest_while_the_page_is_read_and_then_take_only_a_new_one(ocr):
    watching = Watching(ocr, "glasses")
    watching.show(view(0), 1)
    assert not watching.show(room("plain"), 3)
    watching.watcher.aim("new")
    assert not watching.show(view(0, x=0.02, size=0.95), 3) and len(watching.shots) == 1
    watching.show(view(1), 1)
    assert len(watching.shots) == 2


def test_a_book_is_taken_once_a_page_whatever_else_happens(ocr):
    watching = Watching(ocr, "book")
    for seed in range(2):
        page = view(seed)
        watching.show(with_hand(page), 1.5)
        assert len(watching.shots) == seed
        for scene in (
            page,
            with_hand(page, 1100),
            page,
            view(seed, 0.02, 0.01, degrees=2),
            (page * 0.6).astype(np.uint8),
        ):
            watching.show(scene, 1)
        watching.show(with_hand(page), 6)
        assert len(watching.shots) == seed + 1
    assert not watching.guidance
    assert all(np.array_equal(shot.picture.content, view(seed)) for seed, shot in enumerate(watching.shots))


def test_a_desk_is_silent_unless_text_is_cut_off_and_reads_a_sheet_that_comes_back(ocr):
    watching = Watching(ocr, "desk")
    assert not watching.show(room("plain"), 5) and not watching.show(view(degrees=90), 1)
    watching.show(room("plain"), 3)
    watching.show(view(degrees=90), 1)
    assert len(watching.shots) == 2
    watching.show(view(1, y=0.4), 2)
    assert watching.guidance[0].say == "Page away from you a lot." and len(watching.shots) == 2
    watching.show(view(1, y=0.4), 4)
    assert len(watching.shots) == 3


def test_a_page_too_large_for_the_picture_is_drawn_back_and_not_pushed_from_side_to_side():
    scene = Scene(Box(0, 0.02, 0.92, 0.96), {"left": 0.9}, pitch=43)
    assert advice_for(scene, guided=True) == Advice("farther", "much")


def test_the_coach_leaves_time_to_react_and_damps_a_swing():
    coach = Coach(mode_named("glasses"), language("en"))
    assert coach.say(Advice("left", "much"), 0).say == "Book left a lot."
    assert coach.say(Advice("up"), 1) is None
    coach.moved()
    assert coach.say(Advice("right", "much"), 1.5).say == "Book right."


def test_only_the_news_of_a_blurred_page_under_a_fixed_camera_never_expires():
    cases = [("book", "blurred"), ("book", "left"), ("glasses", "blurred")]
    said = [Coach(mode_named(mode), language("en")).say(Advice(advice), 0) for mode, advice in cases]
    assert [guidance.expires for guidance in said] == [False, True, True]


def test_a_page_that_is_turned_before_it_was_put_right_is_not_lost(ocr):
    watching = Watching(ocr, "book")
    assert not watching.show(with_hand(view(0)), 1.5) and not watching.shots
    watching.show(view(1), 1)
    first, second = (shot.picture.content for shot in watching.shots)
    assert np.array_equal(first, with_hand(view(0))) and np.array_equal(second, view(1))
    assert watching.shots[0].caveat.text == "A hand is over the text."


def test_neither_fidgeting_fingers_nor_a_swaying_camera_hold_up_a_book(ocr):
    watching = Watching(ocr, "book")
    for step in range(25):
        watching.show(cv2.circle(view(), (100 + 40 * (step % 2), 1100), 70, (110, 140, 195), -1), 0.1)
    assert len(watching.shots) == 1
    scenes = view(1), view(1, x=0.05)
    for step in range(25):
        watching.show(scenes[step % 2], 0.1)
    assert len(watching.shots) == 2 and not watching.guidance
