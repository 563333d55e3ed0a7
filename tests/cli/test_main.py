import subprocess
import sys

import pytest

from crosst2.cli import doctor


@pytest.mark.parametrize(
    ("error", "words"), [(MemoryError(), "out of memory"), (KeyError("k"), "crosst2 itself failed")]
)
def test_only_a_verdict_has_status_1(cli, monkeypatch, error, words):
    def fail(args):
        raise error

    monkeypatch.setattr(doctor, "run", fail)
    done = cli("doctor")
    assert (done.status, words in done.err, done.err.count("\n")) == (2, True, 1)


def test_a_full_standard_output_is_status_2(folder):
    words = "run --suite blog --impl python/crosst2"
    with open("/dev/full", "w") as full:  # noqa: PTH123
        command = [sys.executable, "-m", "crosst2", *words.split()]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert "No space left" in done.stderr.splitlines()[-1]


def test_without_posix_the_harness_names_wsl_and_the_rest_works(folder):
    (folder / "t.csv").write_text("a\n1\n2\n4\n")
    code = "import sys; sys.modules['fcntl'] = None; from crosst2.cli.main import main\n"
    commands = ["doctor", "run --help", "test t.csv --popmean 0"]
    code += f"print([main(words.split()) for words in {commands}])"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.endswith("[3, 3, 0]\n"), done.stderr
    assert done.stderr.count("use WSL\n") == 2
