import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from livereader.library.books import Library
from livereader.library.database import Database, DiskFullError
from livereader.places import data_folder
from tests.filing.books import NAME, store
from tests.helpers import written
from tests.library import disks


def play(scene, *before):
    command = [*before, sys.executable, "-m", "tests.library.disks", scene]
    result = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("scene", ["upgrade_killed", "delete_killed"])
def test_a_kill_at_any_step_harms_no_book(scene):
    play(scene)


@pytest.mark.parametrize("scene", ["full_disk", "delete_killed_on_a_full_disk", "read_only_disk"])
def test_on_a_disk_of_its_own(scene):
    """A namespace lets any user mount one."""
    private = [shutil.which("unshare") or "false", "--map-root-user", "--mount"]
    if subprocess.run([*private, "true"]).returncode:
        pytest.skip("this machine allows no mount namespace")
    play(scene, *private)


def test_deleting_needs_no_more_journal_than_the_reserve_makes_room_for(monkeypatch):
    disks.make_library(2)
    library, transaction, journals = Library(), Database.transaction, []
    journal, reserve = data_folder() / "library.sqlite-journal", (data_folder() / "library.reserve").stat().st_size

    @contextmanager
    def with_little_room(database, in_any_format=False):
        with transaction(database, in_any_format):
            yield
            journals.append(database.value("PRAGMA journal_mode"))
            if journal.exists() and journal.stat().st_size > reserve // 4:
                raise DiskFullError

    monkeypatch.setattr(Database, "transaction", with_little_room)
    library.delete(1)
    disks.assert_deleted(library)
    assert "memory" not in journals


def test_deleting_overwrites_the_copy_of_the_file(tmp_path):
    store(written(tmp_path / "payslip.txt", "The sortcode is here."))
    (copy,) = data_folder().glob("copies/*/*")
    assert {path.stat().st_mode & 0o077 for path in data_folder().rglob("*")} == {0}
    with copy.open("rb") as still_open:
        Library().delete(Library().need(NAME).id)
        assert still_open.read() == bytes(len("The sortcode is here."))
    content = (data_folder() / "library.sqlite").read_bytes()
    assert not copy.parent.exists() and b"sortcode" not in content and b"payslip" not in content
