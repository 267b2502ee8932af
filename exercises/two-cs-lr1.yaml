id: two-cs-lr1
title: Two runs of c's, by LR(1)
order: 180
statement: Build the canonical LR(1) collection and table.
method: lr1
grammar: |
  S -> C C
  C -> c C | d
tasks:
  states: 4
  transitions: 2
  table: 4
