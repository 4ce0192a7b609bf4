/** Searches in directed graphs. None of them recurses, so a path may be of any length. */
import { present } from "./errors.js";

export type Edges<T> = (vertex: T) => Iterable<T>;

/** The roots and all that they reach, nearest first. */
export function reachable<T>(roots: Iterable<T>, successors: Edges<T>): Set<T> {
  const reached = new Set(roots);
  for (const vertex of reached) for (const successor of successors(vertex)) reached.add(successor);
  return reached;
}

/** All that the roots reach and `seen` does not hold yet, each after its successors as far as cycles allow. */
export function postOrder<T>(roots: Iterable<T>, successors: Edges<T>, seen = new Set<T>()): T[] {
  const order: T[] = [];
  const path: T[] = [];
  const unvisited = [roots[Symbol.iterator]()];
  for (let top = unvisited.at(-1); top !== undefined; top = unvisited.at(-1)) {
    const next = top.next();
    if (next.done === true) {
      unvisited.pop();
      if (path.length > 0) order.push(path.pop() as T);
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      path.push(next.value);
      unvisited.push(successors(next.value)[Symbol.iterator]());
    }
  }
  return order;
}

/** The edges that leave the vertices, turned round. */
export function predecessors<T>(vertices: Iterable<T>, successors: Edges<T>): (vertex: T) => readonly T[] {
  const sources = new Map<T, T[]>();
  for (const vertex of vertices) {
    for (const successor of successors(vertex)) {
      const known = sources.get(successor);
      if (known === undefined) sources.set(successor, [vertex]);
      else known.push(vertex);
    }
  }
  return (vertex) => sources.get(vertex) ?? [];
}

/** Vertices that all reach each other. */
export interface Component<T> {
  /** In the order in which a depth-first search from the roots meets them. */
  readonly members: readonly T[];
  /** False for a single vertex without an edge to itself. */
  readonly cyclic: boolean;
}

/** The strongly connected components that the roots reach, each after those that it reaches (Kosaraju's algorithm). */
export function components<T>(roots: Iterable<T>, successors: Edges<T>): Component<T>[] {
  const edges = new Map<T, readonly T[]>();
  const order = postOrder(roots, (vertex) => present(edges.set(vertex, [...successors(vertex)]).get(vertex)));
  const sourcesOf = predecessors(order, (vertex) => present(edges.get(vertex)));
  const met = new Map([...edges.keys()].map((vertex, at) => [vertex, at]));
  const assigned = new Set<T>();
  const found: Component<T>[] = [];
  for (const vertex of order.toReversed()) {
    if (assigned.has(vertex)) continue;
    const members = postOrder([vertex], sourcesOf, assigned).sort((a, b) => present(met.get(a)) - present(met.get(b)));
    found.push({ members, cyclic: members.length > 1 || sourcesOf(vertex).includes(vertex) });
  }
  return found.reverse();
}
