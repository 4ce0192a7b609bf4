import type { Constraint, IndexTerm, PathVariable, Potential, Scope } from "../index-term.js";

const LETTERS = "abcdeghijkmnpqruvw";

/** The names of index variables: the first letters that the program's inputs leave free, then these with numbers. */
export class Alphabet {
  private readonly names: string[] = [];
  private tried = 0;

  constructor(private readonly inputs: readonly string[]) {}

  at(position: number): string {
    let name = this.names[position];
    while (name === undefined) {
      const round = Math.floor(this.tried / LETTERS.length);
      const candidate = LETTERS.charAt(this.tried++ % LETTERS.length) + (round === 0 ? "" : round);
      if (!this.inputs.includes(candidate)) this.names.push(candidate);
      name = this.names[position];
    }
    return name;
  }
}

/** The arguments `φ; Φ` of GEN. */
export class Place {
  private constructor(
    private readonly alphabet: Alphabet,
    readonly scope: Scope,
    /** What the symbols made here take as arguments. */
    readonly parameters: readonly PathVariable[],
    private readonly depth: number,
  ) {}

  static outermost(alphabet: Alphabet): Place {
    return new Place(alphabet, null, [], 0);
  }

  /** Enters `a < range`. Symbols do not take a variable that can only be `one`, so a chain of `let`s stays linear. */
  under(range: Potential): { readonly variable: PathVariable; readonly inside: Place } {
    const variable: PathVariable = { kind: "variable", name: this.alphabet.at(this.depth) };
    const parameters = range.kind === "single" ? this.parameters : [...this.parameters, variable];
    const scope = this.with({ kind: "copy", variable, range });
    return { variable, inside: new Place(this.alphabet, scope, parameters, this.depth + 1) };
  }

  assuming(kind: "zero" | "nonzero", test: IndexTerm): Place {
    return new Place(this.alphabet, this.with({ kind, test }), this.parameters, this.depth);
  }

  private with(constraint: Constraint): Scope {
    return { outer: this.scope, constraint };
  }
}
