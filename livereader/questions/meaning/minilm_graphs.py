"""Making the sentence model's graphs from its publishers' weights."""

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


def _network(weights: Weights, folder: Path, name: str) -> None:
    weights["embeddings.word_embeddings.weight"].astype(WORD_RECORD.base).tofile(folder / f"{name}-words.bin")
    positions, sides = (weights[f"embeddings.{part}_embeddings.weight"] for part in ("position", "token_type"))
    np.save(folder / f"{name}-places.npy", sides[:, None] + positions[:LONGEST])
    graph = Graph(weights)
    graph.save(folder / f"{name}-start.onnx", ["x"], [graph.normalised("x", "embeddings.LayerNorm", _EPSILON)])
    for layer in range(LAYERS[name]):
        graph = Graph(weights, f"encoder.layer.{layer}.")
        graph.save(folder / f"{name}-{layer}.onnx", ["x", "mask"], [_layer(graph, "x")])


def build(downloads: Path, folder: Path) -> None:
    """From the two files of weights and `vocab.txt` in `downloads`, write all that `MiniLM` loads."""
    folder.mkdir()
    _network(Weights(downloads / "encoder.safetensors"), folder, "encoder")
    _network(Weights(downloads / "reranker.safetensors", "bert."), folder, "reranker")
    graph = Graph(Weights(downloads / "reranker.safetensors"))
    pooled = graph.step("Tanh", graph.linear("x", "bert.pooler.dense"))
    graph.save(folder / "relevance.onnx", ["x"], [graph.linear(pooled, "classifier")])
    shutil.copy(downloads / "vocab.txt", folder)
