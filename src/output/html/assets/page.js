/* global document, matchMedia */
/* All that the page shows is in its markup. This script only chooses among it, and never reads text as HTML. */

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function copyOf(original) {
  const copy = original.cloneNode(true);
  copy.removeAttribute("id");
  return copy;
}

function offerThemes() {
  const button = byId("theme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const isDark = () => (dataset.theme === undefined ? system.matches : dataset.theme === "dark");
  const relabel = () => (button.textContent = isDark() ? "Light theme" : "Dark theme");
  button.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    relabel();
  });
  system.addEventListener("change", relabel);
  relabel();
  button.hidden = false;
}

function offerViews() {
  document.querySelector(".views")?.addEventListener("change", ({ target }) => {
    for (const view of document.querySelectorAll(".view")) view.hidden = view.dataset.view !== target.value;
  });
}

const [code, inspector] = [byId("code"), byId("inspector")];
const pieces = [...code.querySelectorAll("[data-step]")];
const steps = [...document.querySelectorAll(".judgement")];
const facts = JSON.parse(inspector.dataset.facts);
const partOf = (step, name) => step.querySelector(`[data-part="${name}"]`);
/** A definition is no subterm that one can point at. */
const choosable = steps.filter((step) => partOf(step, "rule").textContent !== "Def");
let chosen = null;

function isWithin({ dataset: { from, to } }, piece) {
  return Number(from) <= Number(piece.dataset.at) && Number(piece.dataset.at) < Number(to);
}

function mark(step, className) {
  for (const piece of pieces) piece.classList.toggle(className, step !== null && isWithin(step, piece));
}

/** The subterm as the source spells it, on one line. */
function textOf(step) {
  const words = pieces.filter((piece) => isWithin(step, piece));
  const spaced = words.map((piece) =>
    piece.nextElementSibling?.dataset.step ? piece.textContent : `${piece.textContent} `,
  );
  return spaced.join("").trim() || partOf(step, "term").textContent;
}

function listed(title, prefix, names, total = 0) {
  const items = names.split(" ").flatMap((name) => byId(`${prefix}-${name}`) ?? []);
  const more = total > items.length ? [element("p", "note", `and ${total - items.length} more`)] : [];
  const list = items.length === 0 ? element("p", "note", "none") : element("ul", "facts", ...items.map(copyOf));
  return [element("h4", "", title), list, ...more];
}

function describe(step) {
  const { line, symbols, obligations, count } = step.dataset;
  const number = steps.indexOf(step) + 1;
  const row = (title, content) => (content ? [element("dt", "", title), element("dd", "", content)] : []);
  const part = (title, name) => row(title, partOf(step, name) && copyOf(partOf(step, name)));
  const context = partOf(step, "context");
  const link = element("a", "", `judgement ${number}`);
  link.href = `#${step.id}`;
  link.addEventListener("click", () => {
    for (let outer = step.parentElement; outer !== null; outer = outer.parentElement) {
      if (outer.tagName === "DETAILS") outer.open = true;
    }
  });
  const rows = [part("type", "type"), part("weight", "weight"), part("under", "scope")];
  return [
    element("h3", "", element("code", "", textOf(step))),
    element("p", "aside", `line ${line}, rule ${partOf(step, "rule").textContent}, `, link),
    ...(facts[number - 1] ? [element("p", "runs", `${byId("scale").dataset.at} ${facts[number - 1]}`.trim())] : []),
    element("dl", "", ...rows.flat()),
    ...listed("Equations", "symbol", symbols),
    ...listed("Obligations", "obligation", obligations, Number(count)),
    ...(context ? [element("h4", "", "Context"), element("div", "statement", copyOf(context))] : []),
  ];
}

function choose(step) {
  chosen = step;
  mark(step, "chosen");
  byId("chosen").replaceChildren(...(step === null ? [] : describe(step)));
  byId("keys").hidden = step !== null;
  inspector.scrollTop = 0;
}

function enclosing(step) {
  const parent = byId(`step-${step.dataset.parent}`);
  return parent === null || choosable.includes(parent) ? parent : enclosing(parent);
}

/** Left and right go through the subterms in the order of the text, up to the enclosing one, and down into one. */
const MOVES = {
  ArrowLeft: (step) => choosable[choosable.indexOf(step) - 1],
  ArrowRight: (step) => choosable[choosable.indexOf(step) + 1],
  ArrowUp: enclosing,
  ArrowDown: (step) => choosable.find((other) => other.dataset.parent === `${steps.indexOf(step) + 1}`),
  Home: () => choosable[0],
  End: () => choosable.at(-1),
};

function move(key) {
  choose((chosen === null && key !== "End" ? choosable[0] : MOVES[key](chosen)) ?? chosen);
}

function offerSubterms() {
  const stepAt = ({ target }) => byId(`step-${target.closest("[data-step]")?.dataset.step}`);
  code.addEventListener("click", (event) => stepAt(event) && choose(stepAt(event)));
  code.addEventListener("pointerover", (event) => mark(stepAt(event), "pointed"));
  code.addEventListener("pointerleave", () => mark(null, "pointed"));
  code.addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(null);
    if (!Object.hasOwn(MOVES, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(event.key);
    code.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  });
  for (const button of inspector.querySelectorAll("[data-move]")) {
    button.addEventListener("click", () => move(button.dataset.move));
  }
  inspector.querySelector(".moves").hidden = false;
}

offerThemes();
offerViews();
offerSubterms();
