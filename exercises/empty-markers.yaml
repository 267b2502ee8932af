id: empty-markers
title: Two empty markers
order: 230
statement: Build the LALR(1) collection and table, and classify the grammar.
method: lalr1
grammar: |
  S -> A a A b | B b B a
  A -> ε
  B -> ε
tasks:
  states: 4
  table: 4
  class: 2
