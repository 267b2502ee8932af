id: right-sums
title: Sums that lean to the right
order: 80
statement: Build the LR(0) table, and decide whether an LR(0) parser can be made from it.
method: lr0
grammar: |
  E -> T + E | T
  T -> x
tasks:
  states: 3
  transitions: 1
  table: 3
  conflicts: 2
  class: {of: [lr0], points: 1}
