import errno

import pytest

from recast.core.errors import RecastError
from recast.core.storage import staged


def write(folder, **files):
    with staged(folder) as staging:
        for name, text in files.items():
            (staging / name).write_text(text)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))
    return {str(path.relative_to(folder)): path.read_text() for path in files}


def test_earlier_results_move_aside_and_the_users_files_stay(tmp_path):
    (tmp_path / "notes").write_text("mine")
    (tmp_path / "plot").write_text("also mine")
    write(tmp_path, result="first", plot="first plot")
    write(tmp_path, result="second")
    assert contents(tmp_path) == {
        "notes": "mine",
        "result": "second",
        "previous/1/plot": "also mine",
        "previous/2/result": "first",
        "previous/2/plot": "first plot",
    }


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_while_writing_changes_nothing(tmp_path, failure):
    write(tmp_path, result="first")
    with pytest.raises((RecastError, KeyboardInterrupt)), staged(tmp_path) as staging:
        (staging / "result").write_text("sec")
        raise failure
    assert contents(tmp_path) == {"result": "first"}
