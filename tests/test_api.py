import pytest

import grader


def test_the_package_exports_what_the_docs_name():
    names = {"Exercise", "InputError", "Report", "Solution", "__version__", "grade", "load_exercise", "solve"}
    imported = {}
    exec("from grader import *", imported)
    assert imported.keys() - {"__builtins__"} == names <= set(dir(grader))
    assert isinstance(grader.solve(grader.load_exercise("two-as")), grader.Solution)
    with pytest.raises(AttributeError, match="Library"):
        grader.Library  # noqa: B018
