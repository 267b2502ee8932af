id: closure-and-goto
title: Closure and goto, one step at a time
order: 20
statement: These are the two operations from which every LR automaton is built.
method: lr0
grammar: |
  B -> B a | b
tasks:
  q1: {ask: closure, of: ["B' -> . B"], points: 1}
  q2: {ask: closure, of: ["B -> . B a"], points: 1}
  q3: {ask: goto, of: ["B' -> . B", "B -> . B a", "B -> . b"], symbol: B, points: 1}
  q4: {ask: goto, of: ["B' -> . B", "B -> . B a", "B -> . b"], symbol: b, points: 1}
