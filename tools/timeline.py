"""The stages' work over time, as a Chrome trace and as a picture."""

import json
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

Span = tuple[str, float, float]  # the stage, and the seconds after `ready` at which a call began and ended

_ROWS = {"segment": "find lines", "recognise": "recognise", "synthesise": "synthesise", "play": "speech heard"}
_LEFT, _WIDTH, _ROW = 170, 900, 46  # pixels
_MOST_MARKS = 12  # along the time axis


def save_trace(path: Path, spans: list[Span]) -> None:
    events = [{"name": n, "ph": "X", "pid": 1, "tid": n, "ts": a * 1e6, "dur": (b - a) * 1e6} for n, a, b in spans]
    path.write_text(json.dumps({"traceEvents": events}))


def save_picture(path: Path, spans: list[Span]) -> None:
    seconds = 1.1 * max(ended for stage, _, ended in spans if stage == "recognise")
    image = Image.new("RGB", (_LEFT + _WIDTH + 20, _ROW * (len(_ROWS) + 1) + 10), "white")
    draw, font = ImageDraw.Draw(image), ImageFont.load_default(22)

    def x(moment: float) -> float:
        return _LEFT + _WIDTH * min(1.0, moment / seconds)

    for second in range(0, int(seconds) + 1, int(seconds / _MOST_MARKS) + 1):
        draw.line((x(second), 0, x(second), _ROW * len(_ROWS)), "#bbb")
        draw.text((x(second), _ROW * len(_ROWS) + 8), f"{second} s", "black", font, "ma")
    for row, (stage, label) in enumerate(_ROWS.items()):
        draw.text((8, _ROW * row + 12), label, "black", font)
        for _, began, ended in (span for span in spans if span[0] == stage and span[1] < seconds):
            right = x(ended) + 2 * (stage == "play")
            draw.rectangle(
                (x(began), _ROW * row + 8, right, _ROW * (row + 1) - 8), "#8a1500" if stage == "play" else "#0b3d91"
            )
    image.save(path, optimize=True)
