import { bareName, sortOf, withSort } from "../logic/formula.js";

/** Gives each name once, whatever its sort: `n`, then `n2`, `n3`, … */
export class Names {
  private readonly taken: Set<string>;
  private readonly tried = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set([...taken].map(bareName));
  }

  fresh(wish: string): string {
    const stem = bareName(wish);
    let name = stem;
    let count = this.tried.get(stem) ?? 1;
    while (this.taken.has(name)) name = `${stem}${/\d$/.test(stem) ? "_" : ""}${++count}`;
    this.tried.set(stem, count);
    this.taken.add(name);
    return withSort(name, sortOf(wish));
  }
}
