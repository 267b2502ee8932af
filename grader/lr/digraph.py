"""DeRemer and Pennello's Digraph: spread sets along a relation, in linear time and without recursion."""

from collections.abc import Sequence

from grader.lr.numbering import Bits


def digraph(relation: Sequence[Sequence[int]], initial: Sequence[Bits]) -> list[Bits]:
    """The least F with F(x) = initial(x) ∪ ⋃ {F(y) : y in relation(x)}."""
    sets = list(initial)
    done = len(sets) + 1
    depth = [0 if related else done for related in relation]
    component: list[int] = []
    for root in range(len(sets)):
        if depth[root]:
            continue
        component.append(root)
        depth[root] = 1
        path = [(root, 1, iter(relation[root]))]
        while path:
            x, entered, related = path[-1]
            for y in related:
                if not depth[y]:
                    component.append(y)
                    depth[y] = len(component)
                    path.append((y, depth[y], iter(relation[y])))
                    break
                depth[x] = min(depth[x], depth[y])
                sets[x] |= sets[y]
            else:
                path.pop()
                if depth[x] == entered:
                    while len(component) >= entered:
                        member = component.pop()
                        depth[member] = done
                        sets[member] = sets[x]
                if path:
                    parent = path[-1][0]
                    depth[parent] = min(depth[parent], depth[x])
                    sets[parent] |= sets[x]
    return sets
