import pytest

from tests.support.files import RIGHT, WRONG, csv_rows

GRADESCOPE = "".join(f"submission_{n}:\n  :submitters:\n  - :name: Jane Doe\n    :sid: '{n}'\n" for n in (1, 2))


@pytest.mark.parametrize(
    ("right", "wrong", "extra", "ids"),
    [
        ("doejane_1_90_lab.yaml", "doejane_LATE_2_91_lab-2.yaml", {}, ["1", "2"]),
        ("anon_aB3x1_90_lab.yaml", "LATE_anon_aB3x2_91_lab.yaml", {}, ["aB3x1", "aB3x2"]),
        ("Jane Doe_1_assignsubmission_file/sub/lab.yaml", "Jane Doe_2_assignsubmission_file_/lab.yaml", {}, ["1", "2"]),
        ("Jane Doe_1_assignsubmission_file_lab.yaml", "Jane Doe_2_assignsubmission_file_lab.yaml", {}, ["1", "2"]),
        (
            "Lab_3_a_doe_attempt_2026-09-20-10-00-00_lab.yaml",
            "Lab_3_b_doe_attempt_2026-09-20-10-00-00_lab.yaml",
            {
                "Lab_3_a_doe_attempt_2026-09-19-10-00-00_lab.yaml": WRONG,
                "Lab_3_a_doe_attempt_2026-09-20-10-00-00.txt": "Name: Ada Doe (a_doe)\n",
            },
            ["a_doe", "b_doe"],
        ),
        (
            "1-77 - Jane Doe - Sep 20, 2026 1035 PM/lab.yaml",
            "2-77 - Jane Doe - Sep 20, 2026 105 PM - lab.yaml",
            {
                "2-77 - Jane Doe - Sep 20, 2026 1235 PM/lab.yaml": RIGHT,
                "1-77 - Jane Doe - Sep 20, 2026 105 PM/lab.yaml": WRONG,
                "index.html": "",
            },
            ["1", "2"],
        ),
        (
            "export/submission_1/lab.yaml",
            "export/submission_2/lab.yaml",
            {"export/submission_metadata.yml": GRADESCOPE},
            ["1", "2"],
        ),
        ("ada/lab.yaml", "bo/lab.yaml", {"__MACOSX/ada/._lab.yaml": "x", ".DS_Store": "x"}, ["", ""]),
        ("hw_1_2_ada.yaml", "hw_1_2_bo.yaml", {}, ["", ""]),
    ],
    ids=[
        "canvas",
        "anonymous",
        "moodle",
        "moodle flat",
        "blackboard",
        "brightspace",
        "gradescope",
        "folders",
        "not canvas",
    ],
)
def test_each_platform_gives_two_students_with_their_latest_attempt(batch, right, wrong, extra, ids):
    rows = batch({right: "student: Mallory\n" + RIGHT, wrong: WRONG, **extra})
    assert [(row["id"], row["score"], row["attention"]) for row in rows] == [(ids[0], "10", ""), (ids[1], "9.81", "")]
    assert rows[0]["student"] != rows[1]["student"]
    assert "Mallory" not in rows[0]["student"]
    assert [row["late"] for row in rows] == ["", "yes" if "LATE" in wrong else ""]
    assert len(csv_rows(batch.out / "files.csv")) == 2 + len(extra)
