"""Whole states that are missing, surplus or duplicated."""

from collections.abc import Iterator

from grader.lr.items import cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.reference import identity
from grader.marking.differences import Difference, Key
from grader.wording import listed, quoted


def state_differences(comparison: Comparison) -> list[Difference]:
    """These exist whichever parts show them. Without item sets they carry no marks themselves."""
    if comparison.isomorphic is None or (
        comparison.isomorphic and len(comparison.automaton.items) in (0, len(comparison.rank))
    ):
        return []
    task = comparison.exercise.name_for("states") if comparison.automaton.items else ""
    return [*_surplus_states(comparison, task), *_unlisted_states(comparison, task), *_missing_states(comparison, task)]


def edge_key(comparison: Comparison, name: str, symbol: str) -> Key:
    return ("transition" if comparison.automaton.transitions else "cell", name, symbol)


def kernel_text(comparison: Comparison, state: int) -> str:
    items = comparison.writer.items(comparison.writer.sorted(comparison.reference.kernels[state]))
    return listed(map(quoted, items))


def describe_target(comparison: Comparison, state: int) -> str:
    """A state of the reference, in the student's terms."""
    return comparison.name_of.get(state) or f"a new state with the kernel {kernel_text(comparison, state)}"


def _surplus_states(comparison: Comparison, task: str) -> Iterator[Difference]:
    for name in comparison.rank:
        if name in comparison.state_map or not comparison.automaton.has_content(name):
            continue
        listed_here = name in comparison.automaton.items
        difference = Difference(
            ("state", name),
            task if listed_here else "",
            "state-surplus",
            "surplus",
            1 / comparison.reference.size,
            name,
        )
        difference.line = comparison.line_of(name)
        links = [link for link in comparison.links[name] if link.source != name]
        from_strays: list[Key] = [("state", link.source) for link in links if link.source in comparison.strays]
        written = [link for link in links if link.written and link.source not in comparison.strays]
        if name in comparison.twins:
            difference.wording = "state-duplicated" + ("/cores" if comparison.construction.method == "lalr1" else "")
            difference.facts = {"twin": comparison.twins[name]}
            difference.excuses = [] if written else from_strays
        elif origins := list(comparison.origins(name)):
            difference.excuses = [key for link in origins for key in comparison.reasons(link.source, link.symbol)]
        elif listed_here and (link := next((link for link in written if link.moved), None)):
            difference.wording = "kernel-wrong/state"
            # It costs the items that are wrong in it, as it would if it had taken the place of the right state.
            wrong = cores(link.moved ^ comparison.automaton.kernels[name])
            difference.weight = min(difference.weight, max(len(wrong), 1) / comparison.reference.item_count)
            difference.facts = {"source": link.source, "on": quoted(link.symbol), "place": name}
            difference.right = listed(map(quoted, comparison.writer.items(comparison.writer.sorted(link.moved))))
        else:
            difference.excuses = [edge_key(comparison, link.source, link.symbol) for link in written] + from_strays
        yield difference


def _unlisted_states(comparison: Comparison, task: str) -> Iterator[Difference]:
    unlisted = [name for name in comparison.rank if name in comparison.state_map and comparison.is_unlisted(name)]
    for name in unlisted:
        state = comparison.state_map[name]
        links = [link for link in comparison.links[name] if link.source != name]
        link = next((link for link in links if comparison.right_target(link.source, link.symbol) == state), None)
        source = link.source if link else name
        yield Difference(
            ("state", name),
            task,
            "state-missing/unlisted",
            "omitted",
            1 / comparison.reference.size,
            source,
            link.symbol if link else None,
            comparison.line_of(source),
            right=kernel_text(comparison, state),
            facts={"target": name},
        )


def _missing_states(comparison: Comparison, task: str) -> Iterator[Difference]:
    reference = comparison.reference
    for state in range(reference.size):
        if state in comparison.name_of:
            continue
        difference = Difference(("missing", state), task, "state-missing/start", "omitted", 1 / reference.size)
        excuses: list[Key] = []
        demands, nearby = [], []
        for origin, symbol in reference.predecessors[state]:
            name = comparison.name_of.get(origin)
            if name is None:
                excuses.append(("missing", origin))
                continue
            nearby.append((comparison.rank[name], name, symbol))
            moved = identity(comparison.construction, comparison.moved(name, symbol))
            if comparison.written_targets(name, symbol):
                excuses += [*comparison.reasons(name, symbol), edge_key(comparison, name, symbol)]
            elif reference.by_identity.get(moved) == state and not comparison.is_unlisted(name):
                demands.append(nearby[-1])
            else:
                excuses += comparison.reasons(name, symbol)
        if nearby:
            _, difference.state, difference.symbol = min(demands or nearby)
            difference.line = comparison.line_of(difference.state)
            difference.wording = "state-missing" if comparison.automaton.items else "state-missing/no-items"
        difference.excuses = () if demands else excuses
        if nearby or not state:
            difference.right = kernel_text(comparison, state)
        yield difference


def whole_state_entries(
    comparison: Comparison, task: str, written: dict[str, tuple[int, int]], sizes: list[int], unit: float
) -> Iterator[Difference]:
    """The transitions or cells of states that are missing or surplus. `written` gives each row's line and size."""
    for state, size in enumerate(sizes):
        if size and state not in comparison.name_of:
            yield Difference(
                (task, "row", state), task, "state-missing/start", "omitted", size * unit, excuses=[("missing", state)]
            )
    for name, (line, size) in written.items():
        if size and name not in comparison.state_map:
            yield Difference(
                (task, "row", name), task, "state-surplus", "surplus", size * unit, name, None, line, [("state", name)]
            )
