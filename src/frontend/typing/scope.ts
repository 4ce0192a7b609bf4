import type { Binder } from "./typed.js";

/** The binders in scope, by name. Every operation takes constant time, however long the chain of definitions. */
export class Scope {
  private readonly binders = new Map<string, Binder[]>();

  /** `_` binds nothing. */
  enter(binder: Binder): void {
    if (binder.name === "_") return;
    const shadowed = this.binders.get(binder.name);
    if (shadowed === undefined) this.binders.set(binder.name, [binder]);
    else shadowed.push(binder);
  }

  leave(binder: Binder): void {
    this.binders.get(binder.name)?.pop();
  }

  find(name: string): Binder | undefined {
    return this.binders.get(name)?.at(-1);
  }

  names(): string[] {
    return [...this.binders.keys()].filter((name) => this.find(name) !== undefined);
  }
}
