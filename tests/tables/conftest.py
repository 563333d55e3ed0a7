import json
import shlex
import shutil

import pytest

from tests.helpers.answers import ROOT


@pytest.fixture
def run(cli, folder):
    """Run a command on the sample tables, or on `text` as the file "data"."""

    def command(line, text=None, **others):
        words = shlex.split(line)
        for word in words:
            if not word.startswith("/") and (sample := ROOT / "tests/data/tables" / word).is_file():
                (folder / word).parent.mkdir(exist_ok=True)
                shutil.copy(sample, folder / word)
        for name, content in ({} if text is None else {"data": text} | others).items():
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cli(*words)

    return command


@pytest.fixture
def answer(run):
    """Return the JSON of a command that must succeed, with its remarks under "err"."""

    def command(line, text=None, **others):
        done = run(f"{line} --json", text, **others)
        assert done.status == 0, done.err
        return json.loads(done.out) | {"err": done.err}

    return command


@pytest.fixture
def refusal(run):
    """Return the message of a command that must be refused."""

    def command(line, text=None, **others):
        done = run(line, text, **others)
        assert (done.status, done.out) == (2, ""), done.err
        return done.err.splitlines()[-1]

    return command
