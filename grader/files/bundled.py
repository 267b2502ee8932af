"""Where the bundled files are: inside the package once installed, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
BUNDLED = {name: _ROOT / name for name in ("exercises", "schemas", ".github")}
EXERCISES, SCHEMAS, GITHUB = BUNDLED.values()
