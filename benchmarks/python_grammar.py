"""The Python grammar that ships with Lark, as plain rules."""

import json
import re

from lark import Lark
from lark.indenter import PythonIndenter

from grader.lr.grammar import Production

START = "file_input"
_NOT_IN_A_NAME = re.compile(r"\W")
"""Lark's templates have braces in their names, which PLY and Bison refuse."""


def python_parser():
    return Lark.open_from_package(
        "lark", "python.lark", ["grammars"], parser="lalr", postlex=PythonIndenter(), start=START
    )


def rules_of(lark):
    """The start symbol's come first."""

    def name(symbol):
        return _NOT_IN_A_NAME.sub("_", str(symbol.name))

    rules = [(name(rule.origin), tuple(map(name, rule.expansion))) for rule in lark.rules]
    return sorted(rules, key=lambda rule: rule[0] != START)


def exercise_text(rules):
    return json.dumps({"method": "lalr1", "grammar": [str(Production(*rule)) for rule in rules]}, indent=0)
