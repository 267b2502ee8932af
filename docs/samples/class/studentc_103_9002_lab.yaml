# Made up: it reduces only under FOLLOW, as SLR(1) does.
exercise: two-as

states:
  0: [S' -> . S, S -> . A A, A -> . a A, A -> . b]
  1: [S' -> S .]
  2: [S -> A . A, A -> . a A, A -> . b]
  3: [A -> a . A, A -> . a A, A -> . b]
  4: [A -> b .]
  5: [S -> A A .]
  6: [A -> a A .]

transitions:
  0: {S: 1, A: 2, a: 3, b: 4}
  2: {A: 5, a: 3, b: 4}
  3: {A: 6, a: 3, b: 4}

table:
  0: {a: s3, b: s4, S: 1, A: 2}
  1: {$: acc}
  2: {a: s3, b: s4, A: 5}
  3: {a: s3, b: s4, A: 6}
  4: {a: r3, b: r3, $: r3}
  5: {$: r1}
  6: {a: r2, b: r2, $: r2}
