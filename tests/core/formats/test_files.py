import errno
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import polelab

DESIGN = polelab.roots(poles=[0.9j], sample_rate=8000, title="Résonance")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


def save_in_a_child(path, preparation):
    script = f"""
import os, resource, sys, polelab
design = polelab.roots(sample_rate=1, title="x" * 5000)
polelab.dumps(design)
{preparation}
try:
    polelab.save(design, sys.argv[1])
except polelab.DesignError as error:
    print(error)
"""
    return subprocess.run([sys.executable, "-B", "-c", script, path], capture_output=True, text=True).stdout


def assert_untouched(path):
    assert polelab.load(path) == DESIGN
    assert list(path.parent.iterdir()) == [path]


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "Übung 3 – 滤波器" / "mon filtre é.toml"
    path.parent.mkdir()
    polelab.save(DESIGN, path)
    return path


def test_a_path_with_accents_and_spaces_works(saved):
    assert_untouched(saved)


def test_a_disk_that_proves_full_at_the_end_leaves_the_old_file(saved, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(polelab.DesignError, match="No space left"):
        polelab.save(DESIGN.changed(gain=2), saved)
    assert_untouched(saved)


@posix_only
def test_a_write_that_is_cut_short_leaves_the_old_file(saved):
    assert "Cannot write" in save_in_a_child(saved, "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))")
    assert_untouched(saved)


@posix_only
@pytest.mark.parametrize("step", ["fsync", "chmod", "replace"])
def test_being_killed_while_saving_leaves_the_old_file(saved, step):
    save_in_a_child(saved, f"os.{step} = lambda *_, **__: os.kill(os.getpid(), 9)")
    assert polelab.load(saved) == DESIGN
    (scratch,) = set(saved.parent.iterdir()) - {saved}
    assert scratch.name.startswith(".")


@posix_only
def test_a_read_only_folder_leaves_the_old_file():
    # Nothing is read-only to root, so the child becomes nobody, who cannot reach pytest's own folders.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "design.toml")
        polelab.save(DESIGN, path)
        path.chmod(0o666)
        path.parent.chmod(0o555)
        assert "Permission denied" in save_in_a_child(path, "os.getuid() or os.setuid(65534)")
        assert_untouched(path)


@posix_only
def test_saving_keeps_a_link_and_the_files_permissions(saved, tmp_path):
    link = tmp_path / "link.toml"
    link.symlink_to(saved)
    saved.chmod(0o640)
    polelab.save(DESIGN.changed(gain=2), link)
    assert (link.is_symlink(), polelab.load(saved).filter.gain, saved.stat().st_mode & 0o777) == (
        True,
        2,
        0o640,
    )


@pytest.mark.parametrize("name", ["", "absent/design.toml", "x" * 5000], ids=["folder", "absent", "long"])
def test_a_path_that_cannot_be_a_file_is_refused(name, tmp_path):
    with pytest.raises(polelab.DesignError, match="Cannot write"):
        polelab.save(DESIGN, tmp_path / name)
    with pytest.raises(polelab.DesignError, match="Cannot read"):
        polelab.load(tmp_path / name)
