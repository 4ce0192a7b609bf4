/** Mutual recursion as nested fixpoints, by Bekić's theorem. No body is copied. */
import { present } from "../../base/errors.js";
import { components } from "../../base/graph.js";
import { type Fix, type Mutual, subterms, type Term, type Variable } from "../../core/term.js";
import { type Builder, freeVariables, rebuilt } from "./builder.js";

type Names = ReadonlyMap<Variable, Variable>;

/** The sets of functions that really call each other, each after those that it calls. */
export function cyclesOf({ functions }: Mutual): (readonly Fix[])[] {
  const callees = (caller: Fix): Fix[] => functions.filter(({ self }) => freeVariables(caller).has(self));
  return components(functions, callees).map(({ members }) => members);
}

export function withoutMutualRecursion(root: Term, build: Builder): Term {
  function translate(term: Term, names: Names): Term {
    if (term.kind === "mutual") return bindCycles(cyclesOf(term), term.body, names);
    const parts = subterms(term).map((part) => translate(part, names));
    return rebuilt(term, parts, { variable: (variable) => names.get(variable) ?? variable });
  }

  /**
   * Last to first, `make_k = λf_1 … f_{k−1}. fix f_k. F_k`. Wherever the functions up to `f_k` are known, the next is
   * `make_{k+1} f_1 … f_k`.
   */
  function bindCycles([cycle, ...later]: readonly (readonly Fix[])[], body: Term, outer: Names): Term {
    if (cycle === undefined) return translate(body, outer);
    const makers = new Map<Fix, Variable>();
    const fresh = ({ self }: Fix): Variable => build.variable(self.name, self.type, self.abbreviation);
    const completed = (known: readonly Variable[], inner: (names: Names) => Term): Term => {
      const next = cycle[known.length];
      if (next === undefined)
        return inner(new Map([...outer, ...known.map((f, k) => [present(cycle[k]).self, f] as const)]));
      const args = known.map((variable) => build.use(next, variable));
      const variable = fresh(next);
      const value = build.apply(next, build.use(next, present(makers.get(next))), args);
      return build.define(next, variable, value, completed([...known, variable], inner));
    };
    const bindMakers = (position: number): Term => {
      const member = present(cycle[position]);
      const [earlier, self] = [cycle.slice(0, position).map(fresh), fresh(member)];
      const unfolded = completed([...earlier, self], (names) => translate(member.body, names));
      const maker = build.lambda(member, earlier, { ...member, self, body: unfolded });
      const variable = build.variable(member.self.name, maker.type, true);
      makers.set(member, variable);
      const rest =
        position > 0 ? bindMakers(position - 1) : completed([variable], (names) => bindCycles(later, body, names));
      return build.define(member, variable, maker, rest);
    };
    return bindMakers(cycle.length - 1);
  }

  return translate(root, new Map());
}
