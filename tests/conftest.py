import compileall
import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from grader import load_exercise, solve

pytest.register_assert_rewrite("tests.answers.samples")
ROOT = Path(__file__).parent.parent
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # Many tests start the command, which under PYTHONDONTWRITEBYTECODE would compile the package each time.
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(ROOT / "grader", quiet=1)


def pytest_collection_finish():
    """As the command does: what is loaded by now lives to the end, so no collection need walk it."""
    gc.freeze()
    gc.set_threshold(20_000)


def require(program):
    """The path of a program that a test needs. CI must have it; elsewhere the test is skipped."""
    path = shutil.which(program)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{program} is not installed")
    return path


@pytest.fixture(scope="session")
def two_as():
    return load_exercise(ROOT / "exercises/two-as.yaml")


@pytest.fixture(scope="session")
def expressions():
    return load_exercise(ROOT / "exercises/expressions-lr0.yaml")


@pytest.fixture
def right(two_as):
    return solve(two_as).to_dict()


@pytest.fixture
def run(tmp_path):
    """Run the command in a folder of its own."""

    def run(*arguments, stdin="", cwd=tmp_path, **env):
        command = [sys.executable, "-m", "grader", *map(str, arguments)]
        environment = {**os.environ, "GITHUB_STEP_SUMMARY": "", "GITHUB_OUTPUT": "", **env}
        done = subprocess.run(command, input=stdin, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        return done

    return run
