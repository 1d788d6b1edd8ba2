"""Making Whisper's graphs from its publisher's weights."""

import json
import re
from pathlib import Path

import numpy as np

from livereader.listening.whisper import FRAMES, HEADS, LAYERS, SHARES, WIDTH, token_record
from livereader.model_graphs import RUNTIME, Graph, Weights

_END = 50257  # the first token that is no text
_LAST_SPECIAL = 50363  # those beyond are timestamps
_TEXT = re.compile(
    r" ?[A-Za-z0-9'À-ÖØ-öø-ÿœ]{1,15}| ?[.,?!¿¡$£%-]|\.\.\.| "
)  # all that is asked for is in Latin letters


class _Graph(Graph):
    def convolved(self, values: str, name: str, stride: int) -> str:
        convolved = self.step("Conv", values, *self.learnt(name), pads=[1, 1], strides=[stride])
        return self.step("Gelu", convolved, domain=RUNTIME)

    def attending(self, values: str, name: str, to: tuple[str, str] | None = None, remembers: bool = False) -> str:
        """To itself, unless keys and values are given. One that `remembers` sees only what came before."""
        plain = self.normalised(values, f"{name}_layer_norm")
        inputs = [self.linear(plain, f"{name}.q_proj"), *(to or (self.linear(plain, f"{name}.{p}_proj") for p in "kv"))]
        mixed = self.step(
            "MultiHeadAttention",
            *inputs,
            *["", "", "", "past_keys", "past_values"] * remembers,
            also=("keys", "values") * remembers,
            domain=RUNTIME,
            num_heads=HEADS,
            unidirectional=int(remembers),
        )
        return self.step("Add", values, self.linear(mixed, f"{name}.out_proj"))

    def fed_forward(self, values: str) -> str:
        wide = self.step("Gelu", self.linear(self.normalised(values, "final_layer_norm"), "fc1"), domain=RUNTIME)
        return self.step("Add", values, self.linear(wide, "fc2"))

    def by_head(self, values: str) -> str:
        parted = self.step("Reshape", values, self.constant(np.array([1, -1, HEADS, WIDTH // HEADS], np.int64)))
        return self.step("Transpose", parted, perm=[0, 2, 1, 3])


def _encoder(weights: Weights, folder: Path) -> None:
    graph = _Graph(weights, "encoder.")
    frames = graph.step("Transpose", graph.convolved(graph.convolved("x", "conv1", 1), "conv2", 2), perm=[0, 2, 1])
    placed = graph.step("Add", frames, graph.constant(weights["encoder.embed_positions.weight"][: FRAMES // 2]))
    graph.save(folder / "encoder-0.onnx", ["x"], [placed])
    for layer in range(LAYERS):
        graph = _Graph(weights, f"encoder.layers.{layer}.")
        graph.save(folder / f"encoder-{layer + 1}.onnx", ["x"], [graph.fed_forward(graph.attending("x", "self_attn"))])
    graph = _Graph(weights)
    sound = graph.normalised("x", "encoder.layer_norm")
    names = [f"decoder.layers.{layer}.encoder_attn.{part}_proj" for layer in range(LAYERS) for part in "kv"]
    graph.save(folder / "bridge.onnx", ["x"], [graph.by_head(graph.linear(sound, name)) for name in names])


def _decoder(weights: Weights, folder: Path) -> None:
    for layer in range(LAYERS):
        graph = _Graph(weights, f"decoder.layers.{layer}.")
        text = graph.attending("x", "self_attn", remembers=True)
        result = graph.fed_forward(graph.attending(text, "encoder_attn", to=("sound_keys", "sound_values")))
        inputs = ["x", "past_keys", "past_values", "sound_keys", "sound_values"]
        graph.save(folder / f"decoder-{layer}.onnx", inputs, [result, "keys", "values"])
    np.save(folder / "positions.npy", weights["decoder.embed_positions.weight"])


def _texts(vocabulary: Path) -> dict[int, str]:
    """The file writes each byte as a printable character."""
    printable = [*range(33, 127), *range(161, 173), *range(174, 256)]
    byte_of = {chr(byte): byte for byte in printable}
    byte_of |= {chr(256 + index): byte for index, byte in enumerate(sorted(set(range(256)) - set(printable)))}
    tokens = json.loads(vocabulary.read_text("utf-8")).items()
    texts = {number: bytes(map(byte_of.__getitem__, token)).decode(errors="replace") for token, number in tokens}
    return {number: text for number, text in texts.items() if number < _END and _TEXT.fullmatch(text)}


def _vocabulary(weights: Weights, vocabulary: Path, folder: Path) -> None:
    """The end of text comes first, then the texts by their lower case, so that each can be found by bisection."""
    texts = {_END: ""} | {number: text for number, text in _texts(vocabulary).items() if len(text.encode()) <= 16}
    written = sorted(texts, key=lambda number: texts[number].lower().encode())
    np.save(folder / "tokens.npy", np.array([[texts[n].lower().encode(), texts[n].encode()] for n in written]).T.copy())
    with (folder / "embeddings.bin").open("wb") as embeddings:
        for share, numbers in enumerate([*np.array_split(written, SHARES), np.arange(_END + 1, _LAST_SPECIAL + 1)]):
            rows = weights["decoder.embed_tokens.weight"][numbers]
            embeddings.write(rows.astype(token_record.base).tobytes())
            if share < SHARES:
                graph = _Graph(weights)
                scores = graph.product(graph.normalised("x", "decoder.layer_norm"), rows)
                graph.save(folder / f"scores-{share}.onnx", ["x"], [scores])


def build(downloads: Path, folder: Path) -> None:
    """From `model.safetensors` and `vocab.json` in `downloads`, write all that `Whisper` loads."""
    weights = Weights(downloads / "model.safetensors", "model.")
    folder.mkdir()
    _encoder(weights, folder)
    _decoder(weights, folder)
    _vocabulary(weights, downloads / "vocab.json", folder)
