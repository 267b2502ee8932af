id: assignments-lalr
title: Assignments under LALR(1)
order: 220
statement: Build the LALR(1) collection and table, and classify the grammar.
method: lalr1
grammar: |
  S -> L = R | R
  L -> * R | id
  R -> L
tasks:
  states: 4
  table: 4
  class: 2
