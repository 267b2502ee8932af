"""The LALR(1) table of the Python grammar that ships with Lark, by four builders: python -m benchmarks.lalr_speed"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from lark import Lark
from lark.common import ParserConf
from lark.indenter import PythonIndenter
from lark.parsers.lalr_analysis import LALR_Analyzer
from ply import yacc

from benchmarks.measuring import medians, run_measured
from grader.lr.construction import Construction
from grader.lr.grammar import Production, augment
from tests.support.bison import bison_source

START = "file_input"


def identifier(symbol):
    """Lark's templates have braces in their names, which PLY and Bison refuse."""
    return re.sub(r"\W", "_", str(symbol.name))


def main(folder):
    lark = Lark.open_from_package(
        "lark", "python.lark", ["grammars"], parser="lalr", postlex=PythonIndenter(), start=START
    )
    rules = [(identifier(rule.origin), tuple(map(identifier, rule.expansion))) for rule in lark.rules]
    rules.sort(key=lambda rule: rule[0] != START)
    heads = {head for head, _ in rules}
    Path(folder, "g.y").write_text(bison_source(rules, "lalr"))

    def ours():
        return Construction(augment([Production(*rule) for rule in rules]), "lalr1").table

    def by_ply():
        grammar = yacc.Grammar(sorted({symbol for _, body in rules for symbol in body} - heads))
        for head, body in rules:
            grammar.add_production(head, list(body))
        grammar.set_start(START)
        yacc.LRGeneratedTable(grammar, "LALR")

    builders = {
        "lr-grader": ours,
        "Lark": lambda: LALR_Analyzer(ParserConf(lark.rules, {}, [START])).compute_lalr(),
        "PLY": by_ply,
        "Bison (whole process)": lambda: subprocess.run(
            ["bison", "-Wnone", "-o", "g.c", "g.y"], cwd=folder, check=True
        ),
    }
    times = medians(builders.values(), 7)
    print(f"{len(rules)} rules, {len(ours())} states")
    for name, time in zip(builders, times, strict=True):
        print(f"{name:22} {time:.3f} s  {time / times[0]:.1f}x")
    exercise = Path(folder, "python.json")
    exercise.write_text(json.dumps({"method": "lalr1", "grammar": [str(Production(*rule)) for rule in rules]}))
    script = "import grader, sys; grader.solve(grader.load_exercise(sys.argv[1]))"
    time, megabytes, output = run_measured([sys.executable, "-c", script, exercise])
    print(f"load and solve in a new process: {time:.2f} s, {megabytes:.0f} MB {output}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(temporary)
