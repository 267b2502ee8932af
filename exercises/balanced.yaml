id: balanced
title: Balanced brackets
order: 130
statement: Build the SLR(1) parser, then run it.
method: slr1
grammar: |
  S -> ( S ) S | ε
tasks:
  follow: 1
  states: 3
  table: 3
  trace: {input: ( ) ( ), points: 3}
