import csv
import zipfile

import pytest

from grader.course.batch import Options, grade_class
from tests.conftest import ROOT

RIGHT = (ROOT / "answers/two-as.yaml").read_text("utf-8")
WRONG = (ROOT / "docs/samples/two-as-wrong.yaml").read_text("utf-8")


def write_folder(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture
def batch(tmp_path):
    """Grade these files as a zip. An option given as bytes is written to a file first."""

    def batch(files, **options):
        for name, content in options.items():
            if isinstance(content, bytes):
                options[name] = tmp_path / f"{name}.csv"
                options[name].write_bytes(content)
        path = write_zip(tmp_path / "in.zip", files) if isinstance(files, dict) else files
        batch.out = tmp_path / "out"
        batch.outcome = grade_class(Options(path, batch.out, **{"reports": "none", **options}), lambda steps, *_: steps)
        return csv_rows(batch.out / "grades.csv")

    return batch


def marks(rows):
    return [(row["student"], row["score"], row["status"]) for row in rows]
