# Made up: one slip, in the closure of I4.
exercise: two-as

states: |
  I0:
    S' -> . S
    S -> . A A
    A -> . a A
    A -> . b
  I1:
    A -> a . A
    A -> . a A
    A -> . b
  I2:
    A -> b .
  I3:
    A -> a A .
  I4:
    S -> A . A
    A -> . a A
  I5:
    S -> A A .
  I6:
    S' -> S .

transitions: |
  goto(I0, a) = I1
  goto(I0, b) = I2
  goto(I0, A) = I4
  goto(I0, S) = I6
  goto(I1, a) = I1
  goto(I1, b) = I2
  goto(I1, A) = I3
  goto(I4, a) = I1
  goto(I4, A) = I5

table: |
  | state | a  | b  | $   | S | A |
  | 0     | s1 | s2 |     | 6 | 4 |
  | 1     | s1 | s2 |     |   | 3 |
  | 2     | r3 | r3 | r3  |   |   |
  | 3     | r2 | r2 | r2  |   |   |
  | 4     | s1 |    |     |   | 5 |
  | 5     | r1 | r1 | r1  |   |   |
  | 6     |    |    | acc |   |   |
