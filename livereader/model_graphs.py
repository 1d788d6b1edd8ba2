"""Making graphs for onnxruntime from a publisher's weights, with eight bits to a weight.

Each layer of a model is a graph of its own. Loading a graph holds the interpreter, which the speaker needs every few
milliseconds, so no graph may be large.
"""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from onnx import NodeProto, TensorProto, helper, numpy_helper

RUNTIME = "com.microsoft"  # the domain of onnxruntime's own operations
_BLOCK = 128  # weights that share a scale

Floats = NDArray[np.float32]


class Weights:
    """A safetensors file, of which one tensor at a time is in memory."""

    def __init__(self, path: Path, root: str = "") -> None:
        """Every tensor's name begins with `root`."""
        with path.open("rb") as file:
            self._index = json.loads(file.read(int.from_bytes(file.read(8), "little")))
            self._path, self._root, self._start = path, root, file.tell()

    def __contains__(self, name: str) -> bool:
        return self._root + name in self._index

    def __getitem__(self, name: str) -> Floats:
        entry = self._index[self._root + name]
        return np.memmap(self._path, "<f4", "r", self._start + entry["data_offsets"][0], tuple(entry["shape"]))


def _quantised(rows: Floats) -> tuple[NDArray[np.uint8], Floats]:
    blocks = rows.reshape(len(rows), -1, _BLOCK)
    scales = np.maximum(np.abs(blocks).max(axis=2), 1e-9) / 127
    return (np.rint(blocks / scales[..., None]) + 128).astype(np.uint8), scales


class Graph:
    """Each method adds a step, and returns the name of its result."""

    def __init__(self, weights: Weights, prefix: str = "") -> None:
        self._weights, self._prefix = weights, prefix
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []

    def constant(self, values: NDArray[np.generic]) -> str:
        self._constants.append(numpy_helper.from_array(np.array(values), f"constant{len(self._constants)}"))
        return self._constants[-1].name

    def step(self, operation: str, *inputs: str, also: tuple[str, ...] = (), **attributes: object) -> str:
        result = f"step{len(self._nodes)}"
        self._nodes.append(helper.make_node(operation, inputs, [result, *also], **attributes))  # type: ignore[arg-type]
        return result

    def learnt(self, name: str) -> list[str]:
        return [self.constant(self._weights[f"{self._prefix}{name}.{part}"]) for part in ("weight", "bias")]

    def product(self, values: str, rows: Floats) -> str:
        shape = {"N": rows.shape[0], "K": rows.shape[1], "bits": 8, "block_size": _BLOCK, "accuracy_level": 4}
        levels, scales = _quantised(rows)
        inputs = values, self.constant(levels), self.constant(scales.ravel())
        return self.step("MatMulNBits", *inputs, also=(), domain=RUNTIME, **shape)

    def linear(self, values: str, name: str) -> str:
        product, bias = (
            self.product(values, self._weights[f"{self._prefix}{name}.weight"]),
            f"{self._prefix}{name}.bias",
        )
        return self.step("Add", product, self.constant(self._weights[bias])) if bias in self._weights else product

    def normalised(self, values: str, name: str, epsilon: float = 1e-5) -> str:
        return self.step("LayerNormalization", values, *self.learnt(name), epsilon=epsilon)

    def save(self, path: Path, inputs: list[str], outputs: list[str]) -> None:
        ends = [[helper.make_tensor_value_info(n, TensorProto.FLOAT, None) for n in ns] for ns in (inputs, outputs)]
        graph = helper.make_graph(self._nodes, path.stem, ends[0], ends[1], self._constants)
        sets = [helper.make_opsetid("", 17), helper.make_opsetid(RUNTIME, 1)]
        path.write_bytes(helper.make_model(graph, opset_imports=sets, ir_version=8).SerializeToString())
