import networkx

from tests.support import slips
from tests.support.student import exercise_for, marked
from tests.support.trials import papers


def test_isomorphism_agrees_with_networkx():
    def graph(paper):
        graph = networkx.DiGraph()
        for key, items in paper.states.items():
            graph.add_node(key, kernel={item for item in items if item[1] or item[0] == paper.book.start})
        for source, row in paper.edges.items():
            for target in row.values():
                graph.add_edge(source, target, symbols={symbol for symbol in row if row[symbol] == target})
        return graph

    verdicts = []
    for rng, right in papers("networkx", 120):
        if found := slips.slipped(rng, right, slips.LR0_SLIPS):
            parts = ("states", "transitions")
            report = marked(exercise_for(right.book, dict.fromkeys(parts, 1)), found[1].answer(rng, parts))
            if found[1].states.keys() >= {target for row in found[1].edges.values() for target in row.values()}:
                expected = networkx.is_isomorphic(graph(found[1]), graph(right), dict.__eq__, dict.__eq__)
                verdicts.append(expected)
                assert report.isomorphic == expected
    assert 10 < sum(verdicts) < len(verdicts) - 10
