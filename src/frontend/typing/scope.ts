import type { Binder } from "./typed.js";

/** The binders in scope, by name. Every operation takes constant time, however long the chain of definitions. */
export class Scope {
  private readonly binders = new Map<string, Binder[]>();

  /** In the order of entering, also those that have left. */
  private readonly entered: Binder[] = [];

  /** Where `attempt` throws, whatever it brought into scope leaves again. */
  restoring<T>(attempt: () => T): T {
    this.entered.length = 0;
    try {
      return attempt();
    } catch (error) {
      for (const binder of this.entered.reverse()) if (this.find(binder.name) === binder) this.leave(binder);
      throw error;
    }
  }

  /** `_` binds nothing. */
  enter(binder: Binder): void {
    if (binder.name === "_") return;
    this.entered.push(binder);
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
