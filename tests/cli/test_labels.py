from tests.helpers import QUIET, card, run, saved, with_code
from tools.driving import Reader

PLAIN = (*QUIET, "--voice", "espeak", "--rate", 400)
LONG = "Soak them for one night. Drain them well. Boil them for an hour. Add salt at the end."


def heard(path):
    with Reader("read", path, *PLAIN) as reader:
        reader.wait("say", text="That is the end.")
        return [event["text"] for event in reader.events if event["event"] in ("say", "speak")]


def test_a_labelled_thing_is_named_until_its_label_is_deleted(tmp_path):
    def tin(name, text, number=""):
        pixels = card(text, 500)[:, :1000]
        return saved(tmp_path / f"{name}.png", with_code(pixels, number, "EAN13", 4) if number else pixels)

    with Reader("read", tin("front", f"Zorvex 20 mg\n{LONG}", "9506000134352"), *PLAIN) as reader:
        reader.wait("page")
        reader.tell("stop\ncall this heart pills")
        reader.wait("say", text="This is now called heart pills.")
    again = tin("again", f"Zorvex 20 mg\n{LONG}")
    assert run("labels").stdout == "heart pills\n"
    assert heard(tin("side", "Made in Kent", "9506000134352"))[0] == "heart pills."
    assert "heart pills." in heard(again)
    stronger = heard(tin("stronger", f"Zorvex 40 mg\n{LONG}"))
    assert stronger[0].startswith("Zorvex") and "heart pills." not in stronger
    assert run("labels", "delete", "nothing").returncode == 2
    with Reader("read", again, *PLAIN) as reader:
        reader.wait("ready")
        reader.tell("stop\nlist labels")
        reader.wait("say", text="The labels are: heart pills.")
        reader.tell("delete label heart pills")
        reader.wait("say", text="The label heart pills is deleted.")
    assert not run("labels", "list").stdout
