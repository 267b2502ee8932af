id: assignments-lr1
title: Assignments under LR(1)
order: 190
statement: Build the canonical LR(1) collection and table.
method: lr1
grammar: |
  S -> L = R | R
  L -> * R | id
  R -> L
tasks:
  first: 1
  states: 4
  transitions: 1
  table: 4
