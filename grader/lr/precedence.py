"""Settling shift/reduce conflicts by precedence and associativity, as Yacc does."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from grader.lr.grammar import Grammar, Production, Symbol
from grader.lr.table import EMPTY, Cell, State

Associativity = Literal["left", "right", "nonassoc"]


class Level(NamedTuple):
    associativity: Associativity
    members: tuple[Symbol | Production, ...]
    """Terminals, and productions that take this level instead of their last terminal's, like Yacc's `%prec`."""


@dataclass(frozen=True)
class Precedence:
    levels: tuple[Level, ...] = ()
    """The loosest first."""

    @cached_property
    def _rank(self) -> dict[Symbol | Production, int]:
        return {member: rank for rank, level in enumerate(self.levels) for member in level.members}

    def _rank_of(self, grammar: Grammar, production: Production) -> int | None:
        if production in self._rank:
            return self._rank[production]
        terminals = [symbol for symbol in production.body if symbol not in grammar.by_head]
        return self._rank.get(terminals[-1]) if terminals else None

    def resolve(self, grammar: Grammar, terminal: Symbol, cell: Cell[State]) -> Cell[State]:
        """Drop the losing actions. A conflict that no level speaks of stays in the cell."""
        shift_rank = self._rank.get(terminal)
        if shift_rank is None:
            return cell
        targets, kept = cell.targets, []
        for production in cell.reductions:
            rank = self._rank_of(grammar, production)
            if not targets or rank is None:
                kept.append(production)
                continue
            associativity = self.levels[rank].associativity
            if rank == shift_rank and associativity == "nonassoc":
                return EMPTY
            if rank > shift_rank or (rank == shift_rank and associativity == "left"):
                kept.append(production)
                targets = ()
        return Cell(targets, tuple(kept))
