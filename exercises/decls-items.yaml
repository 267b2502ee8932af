id: decls-items
title: The items of a declaration list
order: 10
statement: An item is a production with a dot that marks how much of it has been seen.
method: lr0
grammar: |
  decls -> decls decl | decl
tasks:
  rules: 1
  all: {ask: items, of: ["decls -> decls decl | decl"], points: 2}
  kernel: {ask: items, which: kernel, points: 1}
  complete: {ask: items, which: complete, points: 1}
