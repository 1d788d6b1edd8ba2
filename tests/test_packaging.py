import os
import re
import site
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import soundfile

import livereader
from tests.helpers import card, saved
from tools.appliance import unit
from tools.driving import COMMAND
from tools.sample import HEADING, save_sample

ROOT = Path(__file__).parent.parent


def test_the_wheel_speaks_a_page_far_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    path = os.pathsep.join([str(tmp_path / "site"), *site.getsitepackages()])
    command = [sys.executable, "-S", "-c", "from livereader.cli.main import main; main()"]
    arguments = ["read", saved(tmp_path / "a.png", card("The ferry is late.")), "-o", "a.wav"]
    subprocess.run([*command, *arguments], cwd=tmp_path, env={**os.environ, "PYTHONPATH": path}, check=True)
    assert soundfile.info(tmp_path / "a.wav").duration > 0.8
    assert (tmp_path / "site/livereader/web/phone/page.js").is_file()


def test_systemd_accepts_the_unit(tmp_path):
    (tmp_path / "livereader.service").write_text(unit(COMMAND[0]))
    command = ["systemd-analyze", "--user", "verify", tmp_path / "livereader.service"]
    result = subprocess.run(
        command, capture_output=True, text=True, env={**os.environ, "XDG_RUNTIME_DIR": str(tmp_path)}
    )
    assert result.returncode == 0 and "livereader" not in result.stderr


def test_the_examples_in_the_python_page_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_sample(Path("page.jpg"))
    page = (ROOT / "docs" / "programs.md").read_text()
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, {})
    printed = capsys.readouterr().out
    assert f"heading {HEADING}" in printed and "missing.jpg" in printed
    assert soundfile.info("page.wav").duration > 20
    assert all(f"`{name}" in page for name in livereader.__all__)


def test_lines_can_be_left_unread_and_a_blank_page_raises(tmp_path):
    lines = livereader.read_lines(save_sample(tmp_path / "page.jpg"))
    assert next(lines).text == HEADING
    lines.close()
    with pytest.raises(livereader.ReaderError, match="No text"):
        list(livereader.read_lines(saved(tmp_path / "blank.png", card(""))))
