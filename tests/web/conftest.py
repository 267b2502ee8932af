import shutil

import pytest

from tests.conftest import ROOT
from tests.support.server import serving


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    folder = shutil.copytree(ROOT / "exercises", tmp_path_factory.mktemp("site") / "exercises")
    (folder / "open.yaml").write_text("grammar: S -> a S | b\nfeedback: solution")
    (folder / "closed.yaml").write_text("grammar: |\n  S -> A A\n  A -> a A | b\nfeedback: score")
    (folder / "huge.yaml").write_text("grammar: S -> " + "a " * 600)
    with serving("--exercises", folder) as url:
        yield url
