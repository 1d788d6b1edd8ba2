from contextlib import contextmanager

from livereader import places


def test_preparing_a_model_leaves_the_copy_that_another_reader_has_just_prepared(tmp_path, models, monkeypatch):
    (source := tmp_path / "voice.onnx").write_text("weights")
    kept_meanwhile, replacing = [], places.replacing

    def prepare(make):
        return places.prepared(source, "encoder.onnx", make, lambda path: path.read_bytes())

    @contextmanager
    def watched(path):
        kept_meanwhile.append(path.exists())
        with replacing(path) as partial:
            yield partial

    monkeypatch.setattr(places, "replacing", watched)
    assert prepare(lambda _: prepare(lambda _: b"fused")) == b"fused"
    assert kept_meanwhile == [False, True]

    source.write_text("newer weights")
    assert prepare(lambda _: b"fused again") == b"fused again"
    assert len(list((models / "prepared").iterdir())) == 1
