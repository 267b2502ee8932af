import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests.conftest import ROOT


def test_the_wheel_lists_solves_and_checks_from_another_folder(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    assert (tmp_path / "site/grader/py.typed").exists()

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout

    assert python("-c", "from grader.resources import EXERCISES; print(EXERCISES)").startswith(str(tmp_path))
    assert "two-as" in python("-m", "grader", "list")
    python("-m", "grader", "solve", "two-as", "--format", "yaml", "-o", "a.yaml")
    assert "Correct: 10 / 10" in python("-m", "grader", "check", "a.yaml")
