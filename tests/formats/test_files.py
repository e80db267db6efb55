import os

import pytest

from metasched import InputError, read
from metasched.formats.files import write_atomically
from metasched.formats.folders import project_files
from metasched.model.size_limits import LARGEST_FILE


def contents(folder):
    return [(path.name, path.read_bytes()) for path in folder.iterdir()]


def test_files_that_cannot_be_opened(desk):
    desk.save("{}", "house.json")
    assert "no such file; did you mean 'house.json'?" in desk.refusal(desk.folder / "huose.json")
    assert "this is a folder" in desk.refusal(desk.folder)
    os.truncate(desk.folder / "house.json", LARGEST_FILE + 1)
    assert "larger than the limit" in desk.refusal(desk.folder / "house.json")
    with pytest.raises(InputError, match="did you mean 'bridge'"):
        read("example:brige")


@pytest.mark.parametrize(
    ("step", "error", "message"),
    [
        ("fsync", OSError(28, "No space left on device"), "No space left"),
        ("replace", PermissionError(13, "Access is denied"), "may have it open; close it there"),
    ],
)
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, step, error, message):
    def fail(*_):
        raise error

    write_atomically(tmp_path / "plan.json", "old\n")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(InputError, match=message):
        write_atomically(tmp_path / "plan.json", "new")
    assert contents(tmp_path) == [("plan.json", b"old\n")]


def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path, monkeypatch):
    replace, refusals = os.replace, [PermissionError(), PermissionError()]

    def as_on_windows(draft, path):
        if refusals:
            raise refusals.pop()
        replace(draft, path)

    monkeypatch.setattr(os, "replace", as_on_windows)
    write_atomically(tmp_path / "plan.json", "new")
    assert contents(tmp_path) == [("plan.json", b"new")]


def test_a_read_only_file_is_kept(tmp_path, monkeypatch):
    write_atomically(tmp_path / "plan.json", "old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # Permissions do not bind an administrator.
    with pytest.raises(InputError, match="read-only"):
        write_atomically(tmp_path / "plan.json", "new")
    assert contents(tmp_path) == [("plan.json", b"old")]


def test_what_systems_leave_in_a_folder_is_no_project(desk):
    for name in (".DS_Store", "Thumbs.db", "desktop.ini", "~$plan.xlsx", "j10.mm", "j9.mm"):
        desk.save("", name)
    assert [path.name for path in project_files(desk.folder)] == ["j9.mm", "j10.mm"]
