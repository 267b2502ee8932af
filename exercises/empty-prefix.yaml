id: empty-prefix
title: A production that is empty
order: 70
statement: |
  Build the canonical LR(0) collection and the LR(0) table. Think about which items an empty
  production has.
method: lr0
grammar: |
  S -> L b
  L -> L a | ε
tasks:
  states: 4
  transitions: 2
  table: 4
