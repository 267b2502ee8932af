"""Sample answers, and downloads made of them."""

import csv
import zipfile

from tests.conftest import ROOT

RIGHT = (ROOT / "answers/two-as.yaml").read_text("utf-8")
WRONG = (ROOT / "docs/samples/two-as-wrong.yaml").read_text("utf-8")
CANVAS = {"doejane_4711_1_a.yaml": WRONG, "müllerzoë_4712_2_a.yaml": RIGHT, "gonegus_4799_3_a.yaml": RIGHT}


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
