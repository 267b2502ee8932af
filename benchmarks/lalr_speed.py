"""The LALR(1) table of the Python grammar that ships with Lark, by four builders: python -m benchmarks.lalr_speed"""

import re
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from lark.common import ParserConf
from lark.parsers.lalr_analysis import LALR_Analyzer
from ply import yacc

from benchmarks.measuring import SOLVE, compile_package, medians, run_measured
from benchmarks.python_grammar import START, exercise_text, python_parser, rules_of
from grader.lr.construction import Construction
from grader.lr.grammar import Production, augment
from tests.support.bison import bison_source

ROUNDS = 7
_BISON_PHASE = re.compile(
    r"^ (?:LR\(0\)|LALR\(1\)|conflicts|parser action tables) .* ([\d.]+) \( *\d+%\)$", re.MULTILINE
)
"""The wall time of a phase between reading the grammar and writing the parser."""


def main(folder):
    compile_package()
    lark = python_parser()
    rules = rules_of(lark)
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
    }
    exercise = Path(folder, "python.json")
    exercise.write_text(exercise_text(rules))
    bison = ["bison", "-Wnone", "-o", Path(folder, "g.c"), Path(folder, "g.y")]
    print(f"{len(rules)} rules, {len(ours())} states\n\nFrom the rules in memory to the table")
    times = dict(zip(builders, medians(builders.values(), ROUNDS), strict=True))
    traces = [run_measured([*bison, "--trace=time"])[2] for _ in range(ROUNDS)]
    times["Bison, by its own clock"] = median(sum(map(float, _BISON_PHASE.findall(trace))) for trace in traces)
    show(times)
    print("\nA whole process, from the file")
    processes = {"lr-grader": [*SOLVE, exercise], "Bison, which also writes a parser": bison}
    runs = [partial(subprocess.run, command, check=True) for command in processes.values()]
    show(dict(zip(processes, medians(runs, ROUNDS), strict=True)))


def show(times):
    for name, time in times.items():
        print(f"{name:34} {time:.3f} s  {time / times['lr-grader']:.2f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(temporary)
