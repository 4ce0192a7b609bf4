/** The contracts of a proof on the index program, with a variable for each value that they leave unsaid. */
import type { Analysis } from "../../analysis/analysis.js";
import { InternalError, present } from "../../base/errors.js";
import { apply, type Condition, condition, number, variable } from "../../logic/formula.js";
import type { Term } from "../../logic/terms.js";
import { OPERATIONS } from "../../proof/index/arithmetic.js";
import type { Clause, Contract, IndexProof } from "../../proof/index/object.js";
import { type Index, pairing, replace } from "../../proof/index/term.js";

/** That an index has a value. `unknown` is set where the value is that variable, which the contract binds. */
export interface Held {
  readonly index: Index;
  readonly value: Term;
  readonly unknown: string | null;
}

export interface Terms {
  readonly needs: readonly Held[];
  /** Equations on the values of the needs. */
  readonly amounts: readonly Condition[];
  readonly gives: readonly Held[];
  /** Over the values of the gives. Null for the entry, whose cost is the value of `weight`. */
  readonly cost: Term | null;
}

const UNKNOWN = "?";

/** The proof on the index program, unless it has a recursion that is given functions: no export prints those. */
export function indexProofOf({ proof }: Analysis): IndexProof | null {
  const index = proof.checked?.object.index;
  const isFirstOrder = ({ context, aliases }: Contract): boolean => context.length + aliases.length === 0;
  return index?.contracts.every(isFirstOrder) ? index : null;
}

export class Contracts {
  private readonly unknowns: Map<string, string>;

  constructor(readonly proof: IndexProof) {
    this.unknowns = new Map([...proof.values].map(([name, index]) => [index.text, name]));
  }

  of(recurrence: string): Contract {
    const { entry, contracts } = this.proof;
    return present([entry, ...contracts].find((contract) => contract.recurrence === recurrence));
  }

  /** What the contract says at some paths, over the parameters and outputs of its own recurrence. */
  termsOf(contract: Contract, paths = contract.variables): Terms {
    const place = (index: Index): Index => replace(index, pairing(contract.variables, paths));
    const held = (clauses: readonly Clause[]): Held[] =>
      clauses.flatMap((clause): Held[] => {
        const index = place(clause.index);
        if (clause.kind !== "isDefined")
          return clause.kind === "hasValue" ? [{ index, value: clause.value, unknown: null }] : [];
        const unknown = this.unknown(index);
        return [{ index, value: variable(unknown), unknown }];
      });
    const [needs, gives] = [held(contract.needs), held(contract.gives)];
    const amounts = contract.needs.flatMap((clause) =>
      clause.kind === "amountsTo" ? [condition(valueOf(place(clause.index), needs), "=", clause.value)] : [],
    );
    const isEntry = contract === this.proof.entry;
    const cost = isEntry ? null : apply("+", valueOf(place(contract.cost), gives), contract.offset);
    return { needs, amounts, gives, cost };
  }

  private unknown({ text }: Index): string {
    if (!this.unknowns.has(text)) this.unknowns.set(text, `${UNKNOWN}${this.unknowns.size + 1}`);
    return present(this.unknowns.get(text));
  }
}

export function unknownsIn(clauses: readonly Held[]): string[] {
  return clauses.flatMap(({ unknown }) => unknown ?? []);
}

/** Spells the unknown values as the stem with a number. */
export function withUnknowns(spell: (name: string) => string, stem: string): (name: string) => string {
  return (name) => (name.startsWith(UNKNOWN) ? name.replace(UNKNOWN, stem) : spell(name));
}

function valueOf(index: Index, clauses: readonly Held[]): Term {
  const known = clauses.find((clause) => clause.index.text === index.text);
  if (known !== undefined) return known.value;
  if (index.kind === "literal") return number(index.value);
  if (index.kind === "fixed" && index.name === "ifz")
    return apply("ifz", ...index.args.map((operand) => valueOf(operand, clauses)));
  const operation = index.kind === "fixed" ? OPERATIONS.get(index.name) : undefined;
  if (index.kind !== "fixed" || operation === undefined) throw new InternalError(`no clause gives ${index.text}`);
  return index.args.map((operand) => valueOf(operand, clauses)).reduce((left, right) => operation(left, right));
}
