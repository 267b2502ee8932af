import random

import pytest

from grader.lr.construction import Construction
from grader.lr.grammar import Production, augment
from grader.lr.sentences import Sentences
from tests.conftest import require
from tests.support.bison import compare_random_grammar
from tests.support.textbook import METHODS, random_rules, random_textbook


def construction_of(book):
    return Construction(augment([Production(*rule) for rule in book.rules[1:]]), book.method)


@pytest.mark.parametrize("seed", range(25))
def test_automata_lookaheads_and_resolved_conflicts_agree_with_bison(seed):
    require("bison")
    rng = random.Random(f"bison {seed}")
    assert compare_random_grammar(rng, random_rules(rng)) == []


@pytest.mark.parametrize("method", METHODS)
def test_every_item_has_the_lookaheads_of_the_naive_construction(method):
    rng = random.Random(method)
    for _ in range(60):
        book = random_textbook(rng, method)
        automaton = construction_of(book).automaton
        assert {frozenset(automaton.items(state)) for state in range(len(automaton))} == set(
            map(frozenset, book.collection()[0].values())
        )


def test_the_sentence_found_for_a_cell_is_a_sentence():
    rng, found = random.Random(1), 0
    for _ in range(15):
        book = random_textbook(rng, most_states=15)
        construction = construction_of(book)
        sentences = Sentences(construction)
        through = {sentences.through(state, symbol) for state, row in construction.table.items() for symbol in row} - {
            None
        }
        assert all(book.derives(sentence) for sentence in through)
        found += len(through)
    assert found > 50
