id: postfix-trace
title: Running a parser on postfix
order: 60
statement: Build the LR(0) parser, then run it.
method: lr0
grammar: |
  P -> E ;
  E -> E E + | n
tasks:
  states: 3
  table: 4
  trace: {input: n n + ;, points: 3}
