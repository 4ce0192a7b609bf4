/** Tries the arms one after another. It may test a part twice, but its size is linear in that of the patterns. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { TypedPattern } from "../typing/patterns.js";
import { type Binder, conditional, define, type Typed, variable } from "../typing/typed.js";
import { type Arm, type Failure, fieldBinder, inRange, joinPoint, switchOn } from "./arms.js";

export function backtracking(root: Typed, arms: readonly Arm[], failure: Failure, span: Span): Typed {
  /** Gives `use` a small term that does what `body` does. */
  function sharing(binders: readonly Binder[], body: Typed, use: (call: Typed) => Typed): Typed {
    const { binder, value, call } = joinPoint(binders, body);
    return define(binder, value, use(call), span);
  }

  /** `yes` occurs once in the result, and `no` is small. */
  function attempt(subject: Typed, pattern: TypedPattern, yes: Typed, no: Typed): Typed {
    switch (pattern.kind) {
      case "any":
        return yes;
      case "alias":
        return define(pattern.binder, subject, attempt(subject, pattern.pattern, yes, no), span);
      case "range":
        return conditional(inRange(subject, pattern, span), yes, no, span);
      case "construct": {
        const binders = pattern.fields.map((field) => fieldBinder([field]));
        const body = pattern.fields.reduceRight(
          (inner, field, position) => attempt(variable(present(binders[position]), span), field, inner, no),
          yes,
        );
        return switchOn(subject, [{ head: pattern.head, binders, body }], () => no, span);
      }
      case "or":
        return sharing(bindersOf(pattern), yes, (found) =>
          pattern.alternatives.reduceRight(
            (later, alternative) => sharing([], later, (next) => attempt(subject, alternative, found, next)),
            no,
          ),
        );
    }
  }

  return arms.reduceRight(
    (later, { pattern, guard, body }) =>
      sharing([], later, (next) =>
        attempt(root, pattern, guard === null ? body : conditional(guard, body, next, span), next),
      ),
    failure(),
  );
}

function bindersOf(pattern: TypedPattern): Binder[] {
  if (pattern.kind === "alias") return [pattern.binder, ...bindersOf(pattern.pattern)];
  if (pattern.kind === "construct") return pattern.fields.flatMap(bindersOf);
  return pattern.kind === "or" ? bindersOf(present(pattern.alternatives[0])) : [];
}
