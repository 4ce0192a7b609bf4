/** The forests of recursive calls at a small input, laid out by d3 and numbered in pre-order as in the paper. */
import { hierarchy, tree } from "d3-hierarchy";
import { linkVertical } from "d3-shape";
import { type CallForest, callForestsAt, type CallNode } from "../../dlpcf/derivation/calls.js";
import { OutOfBudget } from "../../dlpcf/inference/evaluate.js";
import { counted, cut } from "../report/style.js";
import type { PageContent, Sample } from "./content.js";
import { type Content, type Markup, markup } from "./markup.js";
import { atValues, note, omitted, scrolling, type Section } from "./parts.js";

const LIMITS = { forests: 2, nodes: 40 };
const MOST_FORESTS = 8;
const MOST_LEVELS = 10;
const LONGEST_LABEL = 28;
/** In pixels: a node's height, the distance between levels and between neighbours, and one character of a label. */
const [HEIGHT, LEVEL, GAP, CHARACTER] = [28, 52, 12, 7.6];

export function forests({ analysis, sample }: PageContent): Section | null {
  if (sample === null || !analysis.typed || analysis.inference.forests.length === 0) return null;
  const { program, termination } = analysis;
  const endless =
    termination.status === "refuted" &&
    ` The run${atValues(program, termination.witness)} never ends: its forest is infinite.`;
  const found = sample.finished ? forestsAt(analysis, sample) : null;
  const at = atValues(program, sample.inputs);
  const words =
    found === null
      ? endless || `The run${at} is too long for its calls to be drawn.`
      : found.length === 0
        ? [`The run${at} unfolds no recursion.`, endless]
        : [`One node for each unfolding${at}, numbered in pre-order, with its arguments and its result.`, endless];
  const drawn = (found ?? []).slice(0, MOST_FORESTS);
  const body = [
    note(words),
    markup`<div class="forests">${drawn.map(figure)}</div>`,
    omitted((found?.length ?? 0) - MOST_FORESTS, "derive --at"),
  ];
  return { id: "forests", title: "Recursive calls", body };
}

function forestsAt(analysis: PageContent["analysis"], { inputs }: Sample): CallForest[] | null {
  try {
    return callForestsAt(analysis, inputs, LIMITS);
  } catch (error) {
    if (error instanceof OutOfBudget) return null;
    throw error;
  }
}

function figure(forest: CallForest): Markup {
  const { recursion, symbol, size, trees, outOf } = forest;
  const nodes = forest.nodes.filter(({ depth }) => depth < MOST_LEVELS);
  const facts = [
    `${symbol} = ${size}, in ${counted(trees, "tree")}`,
    outOf > 1 && `; one of ${outOf} forests`,
    nodes.length < size && `; ${nodes.length} are drawn`,
  ];
  return markup`<figure class="card">
    <figcaption><h3><code>${recursion.name}</code></h3> <span class="aside">${facts}</span></figcaption>
    ${scrolling(`The calls of ${recursion.name}`, drawing(recursion.name, nodes))}
  </figure>`;
}

function labelOf({ call, result }: CallNode): { call: string; result: string } {
  return { call: cut(call, LONGEST_LABEL), result: result === null ? "" : ` → ${cut(result, LONGEST_LABEL / 2)}` };
}

function widthOf(node: CallNode | null): number {
  if (node === null) return 0;
  const { call, result } = labelOf(node);
  return HEIGHT + 14 + Math.ceil(CHARACTER * (call + result).length);
}

/** The trees hang from one root that is not drawn. A dotted stub stands for calls that are left out. */
function drawing(name: string, nodes: readonly CallNode[]): Markup {
  const root = hierarchy<CallNode | null>(null, (node) =>
    nodes.filter(({ parent }) => parent === (node?.number ?? null)),
  );
  const layout = tree<CallNode | null>()
    .nodeSize([1, LEVEL])
    .separation((a, b) => (widthOf(a.data) + widthOf(b.data)) / 2 + GAP);
  const placed = layout(root)
    .descendants()
    .slice(1)
    .sort((a, b) => (a.data?.number ?? 0) - (b.data?.number ?? 0));
  const left = Math.min(...placed.map(({ x, data }) => x - widthOf(data) / 2)) - 1;
  const width = Math.ceil(Math.max(...placed.map(({ x, data }) => x + widthOf(data) / 2)) + 1 - left);
  const top = LEVEL - HEIGHT / 2 - 1;
  const unfinished = placed.filter(({ data, children = [] }) => children.length < (data?.children ?? 0));
  const stubs = unfinished.map(
    ({ x, y }) => markup`<path class="edge more" d="M${x},${y + HEIGHT / 2} v${LEVEL - HEIGHT - 4}"/>`,
  );
  const height =
    Math.max(...placed.map((node) => node.y + (unfinished.includes(node) ? LEVEL : HEIGHT))) - HEIGHT / 2 + 1 - top;
  const edges = placed.map(({ x, y, parent }) => {
    if (parent === null || parent.data === null) return null;
    return markup`<path class="edge" d="${linkVertical()({ source: [parent.x, parent.y + HEIGHT / 2], target: [x, y - HEIGHT / 2] })}"/>`;
  });
  return markup`<svg class="forest" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}"
    role="img" aria-label="The forest of ${name}">${edges}${stubs}${placed.map(({ x, y, data }) => data && box(data, x, y))}</svg>`;
}

function box(node: CallNode, x: number, y: number): Content {
  const [width, radius, { call, result }] = [widthOf(node), HEIGHT / 2, labelOf(node)];
  return markup`<g class="node" transform="translate(${x - width / 2} ${y})">
    <title>${cut(node.call, 200)}: its body has weight ${node.weight}</title>
    <rect y="${-radius}" width="${width}" height="${HEIGHT}" rx="${radius}"/>
    <circle cx="${radius}" r="${radius - 3}"/><text class="number" x="${radius}" dy="4" text-anchor="middle">${node.number}</text>
    <text x="${HEIGHT + 3}" dy="4">${call}<tspan class="result">${result}</tspan></text>
  </g>`;
}
