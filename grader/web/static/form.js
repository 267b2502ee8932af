// The answer form. Each field is bound to a path in the draft, which is also how the server names it in findings.
import { METHODS, button, element, prose } from "./dom.js";

const AUTOMATON = ["states", "transitions", "table"];
const KINDS = ["", "shift/reduce", "reduce/reduce"];
export const key = (path) => JSON.stringify(path);
const own = (record, name) => (Object.hasOwn(record, name) ? record[name] : "");

export class Form {
  constructor(exercise, draft, changed) {
    Object.assign(this, { exercise, draft, changed });
    this.node = element("form", { onsubmit: (event) => event.preventDefault(), onkeydown: moveInGrid });
    this.render();
  }

  render(focus) {
    const { draft, exercise } = this;
    const tasks = [...exercise.tasks];
    // A loaded file may have parts that were not asked for. They are evidence, so they stay in view.
    const unasked = (ask) => !tasks.some((task) => task.ask === ask);
    const extra = (ask) => ({ name: ask, ask, prompt: "This part is not marked.", example: "" });
    for (const ask of ["rules", "first", "follow", "conflicts"]) if (unasked(ask) && draft.tasks[ask]) tasks.push(extra(ask));
    if (unasked("transitions") && draft.states.some((s) => Object.keys(s.transitions).length)) tasks.push(extra("transitions"));
    if (unasked("table") && draft.states.some((s) => Object.keys(s.table).length)) tasks.push(extra("table"));
    if (unasked("states") && tasks.some((task) => AUTOMATON.includes(task.ask))) {
      const prompt = "Add a state for each row. Their items are not marked, but giving them gets you better feedback.";
      tasks.unshift({ ...extra("states"), prompt });
    }
    if (!draft.states.length && tasks.some((task) => task.ask === "states")) draft.states.push(this.newState());
    const name = element("label", {}, "Your name (optional) ", this.input(draft, "student", ["student"]));
    this.node.replaceChildren(...tasks.map((task) => this.section(task)), element("p", { class: "tools" }, name));
    if (focus) this.node.querySelector(`[data-field="${CSS.escape(key(focus))}"] :is(textarea, input, select)`)?.focus();
  }

  restructured(focus) {
    this.changed(true);
    this.render(focus);
  }

  section(task) {
    const points = task.points ? ` (${task.points} ${task.bonus ? "bonus " : ""}point${task.points === 1 ? "" : "s"})` : "";
    const build = { states: this.states, transitions: this.grid, table: this.grid, first: this.sets, follow: this.sets,
      class: this.verdicts, conflicts: this.conflicts, trace: this.trace }[task.ask] ?? this.lines;
    return element("section", { "data-field": key(["tasks", task.name]) },
      element("h2", {}, task.name + points), element("p", {}, prose(task.prompt)), build.call(this, task));
  }

  input(record, name, path, label, { tag = "input", options, ...attributes } = {}) {
    const control = element(options ? "select" : tag, {
      type: tag === "input" && !options && "text", "aria-label": label, id: `field-${encodeURIComponent(key(path))}`,
      autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes,
    }, (options ?? []).map((option) => element("option", { value: option }, option || "choose")));
    const fit = () => tag === "textarea" && (control.rows = Math.max(3, control.value.split("\n").length + 1));
    control.value = own(record, name);
    fit();
    control.addEventListener("input", () => {
      record[name] = control.value;
      fit();
      this.changed(false);
    });
    return control;
  }

  cell(record, name, path, label, settings) {
    return element("td", { "data-field": key(path) }, this.input(record, name, path, label, settings));
  }

  newState() {
    const taken = new Set(this.draft.states.map((state) => state.name));
    let number = 0;
    while (taken.has(`I${number}`)) number += 1;
    return { name: `I${number}`, items: "", transitions: {}, table: {} };
  }

  states(task) {
    const { states } = this.draft;
    const cards = states.map((state, index) => {
      const name = this.input(state, "name", ["states", index, "name"], `Name of state ${index + 1}`);
      name.addEventListener("input", () => this.relabel());
      const remove = () => {
        if (state.items.trim() && !confirm(`Remove ${state.name}, with its transitions and its row?`)) return;
        states.splice(index, 1);
        this.restructured(["states", Math.max(index - 1, 0), "items"]);
      };
      const placeholder = index ? "" : task.example.split("\n")[1]?.trim();
      const items = this.input(state, "items", ["states", index, "items"], "", { tag: "textarea", placeholder });
      return element("div", { class: "state" },
        element("div", { class: "tools" }, name, this.labelled(button("Remove", remove, { class: "small" }), index, "Remove #")),
        element("div", { "data-field": key(["states", index, "items"]) }, this.labelled(items, index, "Items of #")));
    });
    const add = () => {
      states.push(this.newState());
      this.restructured(["states", states.length - 1, "items"]);
    };
    const lookaheads = ["lalr1", "lr1"].includes(this.exercise.method) ? " Lookaheads follow a comma: `X -> y . Z, a/b`." : "";
    return [element("p", { class: "soft" }, prose(`One item a line. Type \`->\` for the arrow and \`.\` for the dot.${lookaheads}`)),
      element("div", { class: "states" }, cards), button("Add a state", add)];
  }

  // A label that holds a state's name, which stands for the first # and follows it as it is typed.
  labelled(node, index, label) {
    Object.assign(node.dataset, { state: index, label });
    this.relabel([node]);
    return node;
  }

  relabel(nodes = this.node.querySelectorAll("[data-label]")) {
    for (const node of nodes) {
      const text = node.dataset.label.replace("#", () => this.draft.states[node.dataset.state].name);
      if (node.tagName === "TH") node.textContent = text;
      else node.setAttribute("aria-label", text);
    }
  }

  grid({ ask }) {
    const { terminals, nonterminals, end_marker: marker } = this.exercise;
    const written = this.draft.states.flatMap((state) => Object.keys(state[ask]));
    const columns = [...new Set([...terminals, ...(ask === "table" ? [marker] : []), ...nonterminals, ...written])];
    const rows = this.draft.states.map((state, index) => element("tr", { "data-field": key(["states", index, ask]) },
      this.labelled(element("th", { scope: "row" }), index, "#"),
      columns.map((symbol) => {
        const cell = this.cell(state[ask], symbol, ["states", index, ask, symbol]);
        this.labelled(cell.firstChild, index, ask === "table" ? `Table, row #, under ${symbol}` : `Transition from # on ${symbol}`);
        return cell;
      })));
    const how = ask === "table" ? "Write `s3`, `r2`, `acc`, a bare state for GOTO, and `s3/r2` for a conflict." : "Write the state that each symbol leads to.";
    return [element("p", { class: "soft" }, prose(how)), table(["state", ...columns], rows)];
  }

  record(task, names, heading, title, settings) {
    const record = (this.draft.tasks[task.name] ||= {});
    const rows = [...new Set([...names, ...Object.keys(record)])].map((name) => element("tr", {},
      element("th", { scope: "row" }, title(name)),
      this.cell(record, name, ["tasks", task.name, name], `${task.name}: ${title(name)}`, settings)));
    return table(heading, rows, "wide");
  }

  sets(task) {
    const comma = this.exercise.terminals.includes(",") ? " Write the terminal `,` in quotes, as `','`." : "";
    return [element("p", { class: "soft" }, prose(`Separate the members by spaces. \`eps\` stands for ε.${comma}`)),
      this.record(task, this.exercise.nonterminals, ["symbol", task.ask.toUpperCase()], (name) => name)];
  }

  verdicts(task) {
    return this.record(task, task.methods, ["method", "fits"], (name) => METHODS[name], { options: ["", "yes", "no"] });
  }

  rows(task, columns, noun) {
    const rows = (this.draft.tasks[task.name] ||= [{}]);
    const shown = [...new Set([...columns, ...rows.flatMap(Object.keys)])];
    const insert = (index) => {
      rows.splice(index, 0, {});
      this.restructured(["tasks", task.name, index]);
    };
    const remove = (index) => {
      rows.splice(index, 1);
      this.restructured(["tasks", task.name, Math.max(index - 1, 0)]);
    };
    const lines = rows.map((row, index) => element("tr", { "data-field": key(["tasks", task.name, index]) },
      element("th", { scope: "row" }, String(index + 1)),
      shown.map((column) => this.cell(row, column, ["tasks", task.name, index, column],
        `${task.name}, ${noun} ${index + 1}: ${column}`, column === "kind" ? { options: KINDS } : {})),
      element("td", {},
        button("Insert", () => insert(index), { class: "small", "aria-label": `Insert before ${noun} ${index + 1}` }), " ",
        button("Remove", () => remove(index), { class: "small", "aria-label": `Remove ${noun} ${index + 1}` }))));
    return [table([noun, ...shown, "change"], lines, "wide"), button(`Add a ${noun}`, () => insert(rows.length))];
  }

  trace(task) {
    return [element("p", { class: "soft" }, prose("Write the stack as `0 2 4`, and the action as in the table, or `error`.")),
      this.rows(task, ["stack", "input", "action"], "step")];
  }

  conflicts(task) {
    const none = this.draft.tasks[task.name] === "none";
    const toggle = () => {
      // The rows come back if the box was ticked by mistake.
      const rows = this.hiddenConflicts ?? [{}];
      this.hiddenConflicts = none ? undefined : this.draft.tasks[task.name];
      this.draft.tasks[task.name] = none ? rows : "none";
      this.restructured(["tasks", task.name]);
    };
    const box = element("input", { type: "checkbox", checked: none, onchange: toggle });
    return [element("p", {}, element("label", {}, box, " There are no conflicts")),
      !none && this.rows(task, ["state", "symbol", "kind"], "conflict")];
  }

  lines(task) {
    const settings = { tag: "textarea", placeholder: task.example };
    return this.input(this.draft.tasks, task.name, ["tasks", task.name], `Answer to ${task.name}, one entry a line`, settings);
  }
}

function table(headings, rows, width = "") {
  const head = element("thead", {}, element("tr", {}, headings.map((text) => element("th", { scope: "col" }, text))));
  return element("div", { class: "scroll" }, element("table", { class: `grid mono ${width}` }, head, element("tbody", {}, rows)));
}

// Up, Down, Enter and Shift+Enter move within a column, as in a spreadsheet.
function moveInGrid(event) {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  const cell = event.target.closest("td");
  if (!step || !cell || event.target.tagName !== "INPUT" || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const row = step < 0 ? cell.parentNode.previousElementSibling : cell.parentNode.nextElementSibling;
  row?.cells[cell.cellIndex].querySelector("input")?.focus();
}
