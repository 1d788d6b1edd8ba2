"""Making the sentence model's graphs from its publisher's weights."""

import shutil
from pathlib import Path

import numpy as np

from livereader.model_graphs import RUNTIME, Graph, Weights
from livereader.questions.meaning.minilm import HEADS, LAYERS, LONGEST, WORD_RECORD

_EPSILON = 1e-12  # as they were trained


def _layer(graph: Graph, values: str) -> str:
    parts = [graph.linear(values, f"attention.self.{part}") for part in ("query", "key", "value")]
    mixed = graph.step("MultiHeadAttention", *parts, "", "", "mask", domain=RUNTIME, num_heads=HEADS)
    values = graph.step("Add", values, graph.linear(mixed, "attention.output.dense"))
    values = graph.normalised(values, "attention.output.LayerNorm", _EPSILON)
    wide = graph.step("Gelu", graph.linear(values, "intermediate.dense"), domain=RUNTIME)
    return graph.normalised(graph.step("Add", values, graph.linear(wide, "output.dense")), "output.LayerNorm", _EPSILON)


def build(downloads: Path, folder: Path) -> None:
    """From `model.safetensors` and `vocab.txt` in `downloads`, write all that `MiniLM` loads."""
    folder.mkdir()
    weights = Weights(downloads / "model.safetensors")
    weights["embeddings.word_embeddings.weight"].astype(WORD_RECORD.base).tofile(folder / "words.bin")
    positions, sides = (weights[f"embeddings.{part}_embeddings.weight"] for part in ("position", "token_type"))
    np.save(folder / "places.npy", sides[0] + positions[:LONGEST])
    graph = Graph(weights)
    graph.save(folder / "start.onnx", ["x"], [graph.normalised("x", "embeddings.LayerNorm", _EPSILON)])
    for layer in range(LAYERS):
        graph = Graph(weights, f"encoder.layer.{layer}.")
        graph.save(folder / f"layer-{layer}.onnx", ["x", "mask"], [_layer(graph, "x")])
    shutil.copy(downloads / "vocab.txt", folder)
