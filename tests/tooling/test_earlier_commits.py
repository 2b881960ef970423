import pytest

from stack import lifecycle, steps


@pytest.fixture
def repository(tmp_path):
    folder = tmp_path / "repository"
    steps.run(["git", "init", folder])
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test"]
    for text in ("first", "second"):
        (folder / "file").write_text(text)
        steps.run([*git, "add", "file"])
        steps.run([*git, "commit", "--no-gpg-sign", "-m", text])
    return folder


def test_the_named_commit_is_exported(repository, tmp_path):
    lifecycle.export("HEAD~1", tmp_path / "out", repository)
    assert (tmp_path / "out" / "file").read_text() == "first"


def test_a_missing_commit_is_named(repository, tmp_path):
    with pytest.raises(steps.SetupError, match=r"no commit 'v0' to upgrade from\.$"):
        lifecycle.export("v0", tmp_path / "out", repository)


def test_a_shallow_clone_is_told_what_to_do(repository, tmp_path):
    steps.run(["git", "clone", "--depth=1", repository.as_uri(), tmp_path / "shallow"])
    with pytest.raises(steps.SetupError, match="git fetch --unshallow"):
        lifecycle.export("HEAD~1", tmp_path / "out", tmp_path / "shallow")
