id: right-sums-slr
title: One symbol of lookahead
order: 120
statement: Build the SLR(1) table, and compare it with the LR(0) table of the same grammar.
method: slr1
grammar: |
  E -> T + E | T
  T -> x
tasks:
  follow: 1
  states: 3
  table: 4
  class: {of: [lr0, slr1], points: 2}
