id: first-follow
title: FIRST and FOLLOW
order: 100
statement: SLR(1) decides where to reduce from FOLLOW sets, and those are built from FIRST sets.
method: slr1
grammar: |
  S -> A B c | d S
  A -> a A | ε
  B -> b B e | ε
tasks:
  first: 3
  follow: 3
