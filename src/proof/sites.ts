/** The cases of an induction, as the kernel works them out (part 5 of `maude/kernel.maude`). */
import { present } from "../base/errors.js";
import { apply, condition, type Formula, variable, variablesOf, withSort } from "../logic/formula.js";
import { isNonNegative } from "../logic/integral.js";
import { isHuge, sharedParts, type Term } from "../logic/terms.js";
import { type Body, type Call, outputVariable, pathsOf, type Recurrence, type Step } from "../relations/system.js";

/** A call or a return, with the steps and the fresh variables of its path that come before it. */
export type Site = { readonly path: number; readonly steps: readonly Step[]; readonly fresh: readonly string[] } & (
  { readonly kind: "call"; readonly call: Call } | { readonly kind: "return"; readonly values: readonly Term[] }
);

/** In the order of the text. `path` is the first path of `pathsOf` through the site. */
export function sitesOf(body: Body): Site[] {
  const seen = new Set<Step>();
  return pathsOf(body).flatMap(({ steps, fresh, values }, path): Site[] => [
    ...steps.flatMap((step, position): Site[] => {
      if (step.kind !== "call" || seen.has(step)) return [];
      seen.add(step);
      const before = steps.slice(0, position);
      const tests =
        fresh.length === 0
          ? []
          : before.flatMap((one) => (one.kind === "call" ? one.call.args : [one.test.left, one.test.right]));
      const spoken = variablesOf(...step.call.args, ...tests);
      return [{ kind: "call", call: step.call, path, steps: before, fresh: fresh.filter((name) => spoken.has(name)) }];
    }),
    { kind: "return", values, path, steps, fresh },
  ]);
}

/** Puts arguments for the parameters, and values for as many outputs as there are values. */
export function bindingAt(
  recurrence: Recurrence,
  args: readonly Term[],
  values: readonly Term[] = [],
): Map<string, Term> {
  return new Map([
    ...recurrence.parameters.map((name, index) => [name, present(args[index])] as const),
    ...values.map((value, output) => [outputVariable(recurrence, output), value] as const),
  ]);
}

const stated = new WeakMap<Body, Body>();

/** The body as the kernel gets it: where a formula is huge as a tree, its shared parts are fresh values with equations. */
export function statedBody({ body }: Recurrence): Body {
  let result = stated.get(body);
  if (result === undefined) stated.set(body, (result = withNames(body, { count: 0 })));
  return result;
}

function withNames(body: Body, supply: { count: number }): Body {
  const next = (rest: Body): Body => withNames(rest, supply);
  switch (body.kind) {
    case "return":
      return naming(body.values, supply, (values) => ({ ...body, values }));
    case "choice":
      return { ...body, options: body.options.map(next) };
    case "call":
      return naming(body.call.args, supply, (args) => ({
        ...body,
        call: { ...body.call, args },
        next: next(body.next),
      }));
    case "fresh":
      return { ...body, next: next(body.next) };
    case "branch":
      return naming([body.test.left, body.test.right], supply, ([left, right]) => ({
        ...body,
        test: condition(present(left), body.test.relation, present(right)),
        yes: next(body.yes),
        no: next(body.no),
      }));
  }
}

function naming(terms: readonly Term[], supply: { count: number }, rest: (terms: readonly Term[]) => Body): Body {
  if (!terms.some(isHuge)) return rest(terms);
  const names = new Map<Formula, string>();
  const shortened = (term: Term): Term => {
    const known = names.get(term);
    if (known !== undefined) return variable(known);
    return term.kind === "apply" ? apply(term.operator, ...term.args.map(shortened)) : term;
  };
  const constraints = [...sharedParts(terms)].map((part) => {
    const value = shortened(part);
    const name = withSort(`%${++supply.count}`, isNonNegative(value) ? "Nat" : "Int");
    names.set(part, name);
    return condition(variable(name), "=", value);
  });
  return { kind: "fresh", names: [...names.values()], constraints, next: rest(terms.map(shortened)) };
}
