from grader import solve
from tests.support.student import exercise_from, marked
from tests.support.trials import trials


def test_a_looping_table_gets_a_witness():
    exercise = exercise_from(grammar="S -> A\nA -> a", tasks={"states": 1, "table": 1})
    answer = solve(exercise).to_dict()
    answer["table"]["2"]["$"] = "r2"
    assert marked(exercise, answer).mistakes[0].witness[:2] == (("a",), "loops")


def test_every_witness_is_true():
    outcomes = set()
    for trial in trials("witness", 250):
        for finding in trial.report.findings:
            if witness := finding.witness:
                outcomes.add(witness.outcome)
                assert trial.paper.book.derives(witness.input) == (witness.outcome != "accepts")
                if trace := trial.paper.run(witness.input):
                    assert (trace[-1][2] == ("reduce", trial.paper.book.start) and len(trace[-1][1]) == 1) == (
                        witness.outcome == "accepts"
                    )
    assert outcomes >= {"rejects", "accepts"}
