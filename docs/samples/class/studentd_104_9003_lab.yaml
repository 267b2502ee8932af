# Made up: the table is a picture, which needs a person.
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
    A -> . b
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
  goto(I4, b) = I2
  goto(I4, A) = I5

table: |
  ![my table](table.png)
