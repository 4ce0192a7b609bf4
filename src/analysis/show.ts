/** Values as the program's language writes them, so that they paste back as inputs. */
import { printValue } from "../core/print-value.js";
import type { Program } from "../core/term.js";
import { NAT, resultType } from "../core/type.js";
import type { Value } from "../core/value.js";
import { Rational } from "../logic/rational.js";
import type { Outcome } from "./analysis.js";

export function showInputs({ parameters }: Program, inputs: readonly Value[]): string[] {
  return inputs.map((value, position) => printValue(value, parameters[position]?.type ?? NAT));
}

export function showResult({ term }: Program, result: Value): string {
  return printValue(result, resultType(term.type));
}

export function showException(exception: Value): string {
  return printValue(exception, typeof exception === "object" ? exception.head.type : NAT);
}

export function showOutcome(program: Program, { result, exception }: Omit<Outcome, "cost">): string {
  return exception !== null
    ? `exception ${showException(exception)}`
    : result === null
      ? ""
      : showResult(program, result);
}

/** As a decimal where that ends, as a sum of ticks does. */
export function showNumber(value: Rational): string {
  const places = value.denominator.toString(2).length - 1;
  const scaled = value.abs().times(Rational.of(10n ** BigInt(places)));
  if (value.isInteger || !scaled.isInteger) return value.toString();
  const digits = scaled.toString().padStart(places + 1, "0");
  return `${value.sign < 0 ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places).replace(/0+$/, "")}`;
}
