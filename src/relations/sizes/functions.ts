/** The functions among the inputs. Each is assumed to end, at a cost and with a result that parameters limit. */
import { present } from "../../base/errors.js";
import type { Input, Program } from "../../core/term.js";
import { type ArrowType, holdsFunction, type SimpleType, typesWithin, UNIT } from "../../core/type.js";
import { type Condition, condition, number, variable } from "../../logic/formula.js";
import type { Hint } from "../../logic/hint.js";
import type { Abstraction } from "./abstraction.js";
import { operate, opposite } from "./formulas.js";
import { costName, exceptionsOf, limitedMeasuresOf, limitName } from "./sizes.js";
import { type Head, sortOfMeasure } from "./measures.js";
import type { Path } from "./path.js";
import { type Built, type Measured, typeAfter } from "./values.js";

/**
 * The type of what the input functions raise, or null if they may as well return. That is so when nothing catches: a run
 * that raises is then the start of one that returns, which ends no sooner and costs no less. It takes a value to
 * return, and it says nothing of a cost from below.
 */
export function raisedByInputs(program: Program, hints: readonly Hint[]): SimpleType | null {
  const { type, isCaught } = exceptionsOf(program);
  const boundsBelow = ({ claim }: Hint): boolean =>
    claim.kind === "cost" && (claim.relation !== "<=" || claim.left.kind !== "variable");
  const lacksLeaf = (one: SimpleType): boolean =>
    one.kind === "data" && one.constructors.every(({ fields }) => typesWithin(fields).has(one));
  const results = [...typesWithin(program.parameters.map((input) => input.type))].flatMap((one) =>
    one.kind === "arrow" ? [one.to] : [],
  );
  const matters = isCaught || hints.some(boundsBelow) || [...typesWithin(results)].some(lacksLeaf);
  return matters && program.language === "ocaml" ? (type ?? UNIT) : null;
}

export class InputFunctions {
  /** The variables for the limits, by their names in formulas. Every relation can read them. */
  readonly limits = new Map<string, string>();

  /** `heads` has one head for all the functions in an input, and all that they return. */
  constructor(
    private readonly abstraction: Abstraction,
    private readonly heads: ReadonlyMap<Input, Head>,
    private readonly scale: bigint,
    private readonly exception: SimpleType | null,
  ) {}

  closureOf(input: Input, type: ArrowType): Built {
    return { kind: "built", type, head: present(this.heads.get(input)), fields: [] };
  }

  /** Notes that any function in a value of the type may come from the input. */
  allowIn(type: SimpleType, input: Input): void {
    const head = present(this.heads.get(input));
    for (const part of typesWithin([type])) if (part.kind === "arrow") this.abstraction.escape(part, head);
  }

  /** `cost(f)` is for all the arguments. A call with some of them is charged as a whole one. */
  apply({ head, type }: Built, applications: number, path: Path): void {
    const { abstraction, exception } = this;
    const [input] = present([...this.heads].find(([, one]) => one === head));
    const cost = abstraction.newName("cost");
    const most = operate("*", number(this.scale), variable(this.limit(costName(input.name))));
    path.fresh([cost], [condition(variable(cost), "<=", most)]);
    path.pay(variable(cost));
    const returning = (on: Path): void => this.give(typeAfter(type, applications), input, on);
    if (exception === null) return returning(path);
    this.allowIn(exception, input);
    path.choose([returning, (on) => on.leave(abstraction.arbitrary(exception, "exception", on), true)]);
  }

  private give(rest: SimpleType, input: Input, path: Path): void {
    const { abstraction } = this;
    if (rest.kind === "arrow") return path.give(this.closureOf(input, rest));
    this.allowIn(rest, input);
    path.give(abstraction.arbitrary(rest, `${input.name}.result`, path, (result) => this.limitsOn(result, input)));
  }

  private limitsOn(result: Measured, { name, type }: Input): Condition[] {
    // The call may be one of a function that came in an exception, and whose results have no limit.
    if (this.exception !== null && holdsFunction(this.exception)) return [];
    const { measures } = this.abstraction;
    return limitedMeasuresOf(measures, type).flatMap((measure) => {
      const amount = result.measures.get(measure);
      if (amount === undefined) return [];
      const limit = variable(this.limit(limitName(measures, type, measure, name)));
      const signed = sortOfMeasure(measure) === "Int" ? [amount, opposite(amount)] : [amount];
      return signed.map((one) => condition(one, "<=", limit));
    });
  }

  limit(name: string): string {
    if (!this.limits.has(name)) this.limits.set(name, this.abstraction.newName(name));
    return present(this.limits.get(name));
  }
}
