id: crossed-lalr
title: Crossed endings, by LALR(1)
order: 240
statement: Merge the states that have the same cores, and see what that does to the table.
method: lalr1
grammar: |
  S -> a A d | b B d | a B e | b A e
  A -> c
  B -> c
tasks:
  states: 3
  table: 3
  conflicts: 2
  class: 2
