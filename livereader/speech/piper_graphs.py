"""A Piper voice's graph, given seeded noise and cut into the parts that can run on windows."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from onnx import ModelProto

# The encoder turns phonemes into frames and their durations, the flow refines the frames, and the decoder makes sound.
Part = Literal["encoder", "flow", "decoder"]

NOISE_LENGTH = 32749  # numbers; a prime, so that a long sentence that uses them again does so out of step


class CannotSplitError(Exception):
    pass


def _with_noise_input(path: Path) -> "ModelProto":
    """The voice, taking its random numbers from the input `noise`. The runtime's own differ from run to run."""
    import onnx
    from onnx.helper import make_node, make_tensor, make_tensor_value_info

    model = onnx.load(path)
    graph = model.graph
    graph.input.append(make_tensor_value_info("noise", onnx.TensorProto.FLOAT, [NOISE_LENGTH]))
    for name, value in (("noise/0", 0), ("noise/1", 1), ("noise/length", NOISE_LENGTH)):
        graph.initializer.append(make_tensor(name, onnx.TensorProto.INT64, [], [value]))
    for index, node in reversed(list(enumerate(graph.node))):
        if node.op_type == "RandomNormalLike":
            like, drawn = node.input[0], node.output[0]
            steps = [
                make_node("Size", [like], [f"{drawn}/size"]),
                make_node("Range", ["noise/0", f"{drawn}/size", "noise/1"], [f"{drawn}/count"]),
                make_node("Mod", [f"{drawn}/count", "noise/length"], [f"{drawn}/indices"]),
                make_node("Gather", ["noise", f"{drawn}/indices"], [f"{drawn}/flat"]),
                make_node("Shape", [like], [f"{drawn}/shape"]),
                make_node("Reshape", [f"{drawn}/flat", f"{drawn}/shape"], [drawn]),
            ]
            del graph.node[index]
            for step in reversed(steps):
                graph.node.insert(index, step)
    return model


def whole_graph(path: Path) -> bytes:
    return _with_noise_input(path).SerializeToString()


def part_of_graph(path: Path, part: Part) -> bytes:
    import onnx
    from onnx.utils import Extractor

    model = _with_noise_input(path)
    graph = model.graph
    frames = [node.input[0] for node in graph.node if node.name == "/dec/conv_pre/Conv"]
    durations = [node.output[0] for node in graph.node if node.op_type == "Ceil"]
    prior = [node.input[0] for node in graph.node if node.name.startswith("/flow/") and node.op_type == "Slice"][:1]
    mask = [node.input[1] for node in graph.node if node.op_type == "Mul" and list(node.output) == frames]
    cuts = (frames, durations, prior, mask)
    if any(len(names) != 1 for names in cuts) or len(graph.input) != 4:  # a fifth input chooses among speakers
        raise CannotSplitError
    del graph.value_info[:]
    graph.value_info.extend(
        onnx.helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, [None] * 3) for (name,) in cuts
    )
    inputs, outputs = {
        "encoder": ([given.name for given in graph.input], prior + durations),
        "flow": (prior + mask, frames),
        "decoder": (frames, [graph.output[0].name]),
    }[part]
    return Extractor(model).extract_model(inputs, outputs).SerializeToString()
