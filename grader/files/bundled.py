"""Where the bundled exercises and schemas are: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
EXERCISES = _ROOT / "exercises"
SCHEMAS = _ROOT / "schemas"
