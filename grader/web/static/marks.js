// Showing findings at the fields that they concern.
import { element, prose } from "./dom.js";
import { key } from "./form.js";

const SIGNS = { mistake: "✗", consequence: "↳", doubt: "?", todo: "…" };
const MARKED = ".mistake, .consequence, .doubt, .todo";

function clearMarks(form) {
  form.querySelectorAll(".advice, .sign").forEach((node) => node.remove());
  form.querySelectorAll(MARKED).forEach((node) => node.classList.remove(...Object.keys(SIGNS)));
  for (const node of form.querySelectorAll("[aria-describedby]")) {
    node.removeAttribute("aria-describedby");
    node.removeAttribute("aria-invalid");
  }
}

export function showMarks(form, marks) {
  clearMarks(form);
  const fields = new Map([...form.querySelectorAll("[data-field]")].map((node) => [node.dataset.field, node]));
  for (const { field, kind, finding, text } of marks) {
    const path = [...field];
    while (path.length && !fields.has(key(path))) path.pop();
    const node = fields.get(key(path));
    if (!node) continue;
    const inGrid = node.closest(".scroll");
    const id = `${kind === "doubt" ? "doubt" : "advice"}-${finding}`;
    if (text) {
      const advice = element("p", { class: `advice on-${kind}`, id }, `${SIGNS[kind]}${finding} `, prose(text));
      (inGrid ? node.closest("section") : node).append(advice);
    }
    if (node.tagName === "SECTION" || node.matches(MARKED)) continue;
    if (inGrid) {
      node.classList.add(kind);
      (node.cells?.[0] ?? node).append(element("span", { class: "sign" }, `${SIGNS[kind]}${finding}`));
    } else {
      node.firstChild.classList.add(kind);
      if (!text) node.append(element("span", { class: "sign" }, `${SIGNS[kind]}${finding}`));
    }
    for (const control of node.querySelectorAll("input, textarea, select")) {
      control.setAttribute("aria-describedby", id);
      if (kind === "mistake") control.setAttribute("aria-invalid", "true");
    }
  }
}
