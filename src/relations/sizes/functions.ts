/** The functions among the inputs. Each is assumed to return, at a cost and with a result that parameters limit. */
import { present } from "../../base/errors.js";
import type { Input } from "../../core/term.js";
import { type ArrowType, type SimpleType, typesWithin } from "../../core/type.js";
import { type Condition, condition, number, variable } from "../../logic/formula.js";
import type { Abstraction } from "./abstraction.js";
import { operate, opposite } from "./formulas.js";
import { costName, limitedMeasuresOf, limitName } from "./sizes.js";
import { type Head, sortOfMeasure } from "./measures.js";
import type { Path } from "./path.js";
import { type Built, type Measured, typeAfter } from "./values.js";

export class InputFunctions {
  /** The variables for the limits, by their names in formulas. Every relation can read them. */
  readonly limits = new Map<string, string>();

  /** `heads` has one head for all the functions in an input, and all that they return. */
  constructor(
    private readonly abstraction: Abstraction,
    private readonly heads: ReadonlyMap<Input, Head>,
    private readonly scale: bigint,
  ) {}

  closureOf(input: Input, type: ArrowType): Built {
    return { kind: "built", type, head: present(this.heads.get(input)), fields: [] };
  }

  /** Notes that any function in a value of the type may come from the input. */
  allowIn(type: SimpleType, input: Input): void {
    const head = present(this.heads.get(input));
    for (const part of typesWithin([type])) if (part.kind === "arrow") this.abstraction.escape(part, head);
  }

  /** A call with some of the arguments is charged as a whole one. */
  apply({ head, type }: Built, applications: number, path: Path): void {
    const { abstraction } = this;
    const [input] = present([...this.heads].find(([, one]) => one === head));
    const cost = abstraction.newName("cost");
    const most = operate("*", number(this.scale), variable(this.limit(costName(input.name))));
    path.fresh([cost], [condition(variable(cost), "<=", most)]);
    path.pay(variable(cost));
    const rest = typeAfter(type, applications);
    if (rest.kind === "arrow") return path.give(this.closureOf(input, rest));
    this.allowIn(rest, input);
    path.give(abstraction.arbitrary(rest, `${input.name}.result`, path, (result) => this.limitsOn(result, input)));
  }

  private limitsOn(result: Measured, { name, type }: Input): Condition[] {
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
