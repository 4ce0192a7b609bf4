/** Which parameters an output depends on, and how. It only narrows the search, so it may be approximate. */
import { normalise } from "../arithmetic/normalise.js";
import { namesIn, type Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { differenceOf, type Member, memberOf, type View } from "./view.js";

export interface Roles {
  /** They steer the recursion, or the output is not linear in them. */
  readonly active: readonly string[];
  /** The output is linear in these, taken together. */
  readonly passive: readonly string[];
}

/** A parameter, or a name that a call binds, or with a number an output. */
function node(member: Member, name: string | number): string {
  return `${member.name} ${name}`;
}

interface Source {
  readonly member: Member;
  readonly value: Polynomial;
}

class Flow {
  /** The expressions that give each node its value. */
  private readonly sources = new Map<string, Source[]>();
  /** The output that each name bound by a recursive call stands for. */
  private readonly aliases = new Map<string, string>();
  readonly tests: Source[] = [];

  constructor(view: View) {
    for (const member of view) {
      const feed = (target: string, value: Polynomial): void =>
        void this.sources.set(target, [...(this.sources.get(target) ?? []), { member, value }]);
      for (const { sites, recursions, end, values } of member.routes) {
        this.tests.push(...end.tests.map((test) => ({ member, value: differenceOf(test) })));
        values.forEach((value, output) => feed(node(member, output), normalise(value)));
        for (const site of sites) {
          const { call, args } = site;
          if (!recursions.includes(site)) {
            for (const name of call.binds) for (const arg of args) feed(node(member, name), normalise(arg).power(2));
            continue;
          }
          const callee = memberOf(view, call.callee);
          callee.parameters.forEach((name, index) => feed(node(callee, name), normalise(present(args[index]))));
          call.binds.forEach((name, output) => this.aliases.set(node(member, name), node(callee, output)));
        }
      }
    }
  }

  /** The nodes, and all that flow into them. */
  closure(start: Iterable<string>): Set<string> {
    return reachable(start, (target) => {
      const alias = this.aliases.get(target);
      return [...(alias === undefined ? [] : [alias]), ...this.sourcesOf(target).flatMap(nodesIn)];
    });
  }

  sourcesOf(target: string): readonly Source[] {
    return this.sources.get(target) ?? [];
  }
}

function nodesIn({ member, value }: Source): string[] {
  return namesIn(value).map((name) => node(member, name));
}

/** The roles of each member's parameters for one output of one member, or with null for the course of the recursion. */
export function rolesIn(view: View, target: { member: Member; output: number } | null): (member: Member) => Roles {
  const flow = new Flow(view);
  let active = flow.closure(flow.tests.flatMap(nodesIn));
  const relevant = flow.closure([...active, ...(target === null ? [] : [node(target.member, target.output)])]);
  const sources = [...relevant].flatMap((name) => flow.sourcesOf(name));
  for (;;) {
    const known = active;
    // Of two factors, the one that the other is computed from steers.
    const candidates = new Set(sources.flatMap((source) => nonlinearIn(source, known)));
    const [wider] = [...candidates].map((one) => flow.closure([...known, one])).sort((a, b) => a.size - b.size);
    if (wider === undefined) break;
    active = wider;
  }
  return (member) => ({
    active: member.parameters.filter((name) => active.has(node(member, name)) && !isPinned(member, name)),
    passive: member.parameters.filter((name) => relevant.has(node(member, name)) && !active.has(node(member, name))),
  });
}

/** Whether the precondition gives the parameter one value. */
function isPinned({ given }: Member, name: string): boolean {
  return given.some(
    ({ left, relation, right }) =>
      relation === "=" && left.kind === "variable" && left.name === name && right.kind === "number",
  );
}

/** The nodes, not yet active, that stand under an operator or in a product with another such node. */
function nonlinearIn({ member, value }: Source, active: ReadonlySet<string>): string[] {
  const idle = (name: string): boolean => !active.has(node(member, name));
  return value.summands.flatMap(({ monomial: { factors } }) => {
    const inner = factors.flatMap(([atom]) => namesIn(...atom.args)).filter(idle);
    const plain = factors.flatMap(([atom, power]) =>
      atom.operator === null && idle(atom.key) ? Array.from({ length: power }, () => atom.key) : [],
    );
    return [...inner, ...(plain.length > 1 ? plain : [])].map((name) => node(member, name));
  });
}
