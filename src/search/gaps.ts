/** Says which recursions keep an answer back, and why the search stopped at each. */
import { callsOf, COST, type Recurrence } from "../relations/system.js";
import type { Group } from "../relations/groups.js";
import type { Knowledge } from "./knowledge.js";
import type { Fact } from "../proof/claims.js";
import type { Gap } from "./findings.js";

export interface Shortfall {
  /** The weakest thing that is not known of the entry. */
  readonly missing: Gap["missing"];
  readonly timedOut: boolean;
  /** The recurrences for which a closed form fitted and was not proved. */
  readonly unproved: ReadonlySet<string>;
  /** The lemmas from the search for a domain. They do not explain why the whole is open. */
  readonly partial: ReadonlySet<string | null>;
}

const SETTLES: Record<Gap["missing"], (claim: Fact["claim"]) => boolean> = {
  termination: (claim) => claim.kind === "terminates",
  bound: (claim) => claim.kind === "output" && claim.output === COST && claim.relation !== ">=",
  exact: (claim) => claim.kind === "output" && claim.output === COST && claim.relation === "=",
};

const NOT_FOUND: Record<Gap["missing"], string> = {
  termination: "no ranking was found that falls at every recursive call",
  bound: "no logarithmic, polynomial, exponential or factorial bound was found that the induction accepts",
  exact: "no closed form fits its costs",
};

const OUT_OF_TIME = "the time limit cut its search short";

export function gapsOf(knowledge: Knowledge, groups: readonly Group[], shortfall: Shortfall): Gap[] {
  const { missing, timedOut, unproved, partial } = shortfall;
  const settling = (name: string): Fact[] =>
    knowledge
      .about(name)
      .flatMap(({ fact, lemma }) => (SETTLES[missing](fact.claim) && !partial.has(lemma) ? [fact] : []));
  const reasonFor = ({ name, body }: Recurrence, { members }: Group): string => {
    const outside = callsOf(body).filter(({ callee }) => !members.some((member) => member.name === callee));
    const blocker = outside.find(({ callee }) => settling(callee).length === 0);
    if (blocker !== undefined) return `it calls ${knowledge.recurrence(blocker.callee).origin.name}, which is open`;
    if (timedOut) return OUT_OF_TIME;
    return missing === "exact" && unproved.has(name)
      ? "a closed form fits its costs, but the induction was left undecided"
      : NOT_FOUND[missing];
  };
  const recursions = groups
    .filter(({ recursive }) => recursive)
    .flatMap((group) => group.members.map((member) => ({ member, group })));
  const gaps = recursions
    .filter(({ member }) => settling(member.name).length === 0)
    .map(({ member, group }) => ({ recurrence: member.name, missing, reason: reasonFor(member, group) }));
  if (gaps.length > 0) return gaps;
  // Every recursion has its lemma, so the trouble lies in putting them together.
  return recursions.flatMap(({ member: { name, outputs } }) => {
    const gap = (reason: string): Gap[] => [{ recurrence: name, missing, reason }];
    if (timedOut) return gap(OUT_OF_TIME);
    if (settling(name).every(({ given }) => given.length > 0))
      return gap(`${NOT_FOUND[missing]}, except under a precondition that a caller was not shown to meet`);
    const vague = outputs.some((_, output) => knowledge.exact(name, output) === null);
    return vague ? gap("too little is known of its result, on which a caller depends") : [];
  });
}
