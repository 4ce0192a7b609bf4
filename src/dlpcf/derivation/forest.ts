import { present } from "../../base/errors.js";

/** Where a node hangs: it is child number `position` of `parent`, or tree number `position` of the forest. */
export interface Link {
  readonly parent: bigint | null;
  readonly position: bigint;
}

/** The forest that an index `K` describes: node `b` has `K(b)` children, and nodes are numbered in pre-order. */
export class NumberedForest {
  /** For a node, the number that follows its last descendant. */
  private readonly ends = new Map<bigint, bigint>();
  /** For a node, the roots of the trees that stand side by side from it on. */
  private readonly rows = new Map<bigint, bigint[]>();
  private readonly links = new Map<bigint, Link>();

  /** `children` must throw sooner or later if a tree is infinite. */
  constructor(private readonly children: (node: bigint) => bigint) {}

  /** `△_b^{start,trees} K`: the nodes of `trees` consecutive trees, the first of which has its root at `start`. */
  cardinality(start: bigint, trees: bigint): bigint {
    let roots = this.rows.get(start);
    if (roots === undefined) this.rows.set(start, (roots = [start]));
    while (roots.length <= trees) roots.push(this.endOf(present(roots.at(-1))));
    return present(roots[Number(trees)]) - start;
  }

  /** The place of a node in the forest that starts at 0. */
  linkOf(node: bigint): Link {
    for (let trees = BigInt(this.rows.get(0n)?.length ?? 1) - 1n; this.cardinality(0n, trees) <= node;) trees++;
    return this.links.get(node) ?? { parent: null, position: BigInt(present(this.rows.get(0n)).indexOf(node)) };
  }

  private endOf(root: bigint): bigint {
    const known = this.ends.get(root);
    if (known !== undefined) return known;
    const open = [{ node: root, children: this.children(root), seen: 0n }];
    let next = root + 1n;
    for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
      if (top.seen === top.children) {
        this.ends.set(top.node, next);
        open.pop();
        continue;
      }
      this.links.set(next, { parent: top.node, position: top.seen++ });
      const end = this.ends.get(next);
      if (end === undefined) open.push({ node: next, children: this.children(next), seen: 0n });
      next = end ?? next + 1n;
    }
    return next;
  }
}
