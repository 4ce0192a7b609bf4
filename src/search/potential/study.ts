import type { Group } from "../../relations/groups.js";
import { callsOf } from "../../relations/system.js";
import { type Norms, normsOf, type Richness } from "./norms.js";
import { guaranteeOf, type Version, type Walk } from "./regions/cases.js";
import { Flow } from "./versions.js";

/** One way to look at a group: its versions and the norms allowed, with the cases under all that is proved by now. */
export class Study {
  /** The length of its ranking, once it has one. */
  depth = 1;
  /** The degree of the proved bound on the cost of each version that has a polynomial one. */
  readonly degrees = new Map<Version, number>();
  private readonly callees: ReadonlySet<string>;
  /** The number of lemmas that it has seen. */
  private lemmas: number;
  private walked: Flow | undefined;
  private measured: Norms | undefined;

  constructor(
    readonly group: Group,
    /** The members under their preconditions. */
    readonly roots: readonly Version[],
    readonly versions: readonly Version[],
    readonly richness: Richness,
    private readonly walk: Walk,
  ) {
    this.callees = new Set(group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => callee)));
    this.lemmas = walk.knowledge.lemmas.length;
  }

  get flow(): Flow {
    this.forgetStale();
    return (this.walked ??= new Flow(this.versions, this.walk));
  }

  get norms(): Norms {
    this.forgetStale();
    return (this.measured ??= normsOf(this.flow, this.richness, this.walk));
  }

  /** The cases depend on the results of all callees, and the norms also on the costs of those outside the group. */
  private forgetStale(): void {
    const { knowledge } = this.walk;
    const news = knowledge.lemmas.slice(this.lemmas).flatMap(({ facts }) => facts);
    this.lemmas = knowledge.lemmas.length;
    for (const fact of news.filter(({ recurrence }) => this.callees.has(recurrence))) {
      const callee = knowledge.recurrence(fact.recurrence);
      const subject = guaranteeOf(callee, fact)?.subject;
      if (subject === "results") this.walked = undefined;
      if (subject === "results" || (subject === "cost" && !this.group.members.includes(callee)))
        this.measured = undefined;
    }
  }
}
