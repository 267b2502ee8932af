id: dangling-else
title: The dangling else
order: 270
statement: |
  Here `if` stands for `if condition then`. Precedence gives each `else` to the nearest
  `if`.
method: lalr1
grammar: |
  S -> if S | if S else S | other
precedence:
  - nonassoc: [if]
  - nonassoc: [else]
tasks:
  states: 3
  table: 4
  trace: {input: if if other else other, points: 3}
