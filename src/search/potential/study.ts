import type { Group } from "../../relations/groups.js";
import { callsOf } from "../../relations/system.js";
import { statementsOn, type Version, type Walk } from "./cases.js";
import { type Norms, normsOf, type Richness } from "./norms.js";
import { Flow } from "./versions.js";

/** One way to look at a group: its versions and the norms allowed, with the cases under all that is proved by now. */
export class Study {
  /** The length of its ranking, once it has one. */
  depth = 1;
  /** The degree of the proved bound on the cost of each version that has a polynomial one. */
  readonly degrees = new Map<Version, number>();
  private walked: { stamp: number; flow: Flow } | undefined;
  private measured: { stamp: number; norms: Norms } | undefined;

  constructor(
    readonly group: Group,
    /** The members under their preconditions. */
    readonly roots: readonly Version[],
    readonly versions: readonly Version[],
    readonly richness: Richness,
    private readonly walk: Walk,
  ) {}

  get flow(): Flow {
    const stamp = this.known("results");
    if (this.walked?.stamp !== stamp) this.walked = { stamp, flow: new Flow(this.versions, this.walk) };
    return this.walked.flow;
  }

  get norms(): Norms {
    const stamp = this.known("results") + this.known("cost", this.group);
    if (this.measured?.stamp !== stamp) this.measured = { stamp, norms: normsOf(this.flow, this.richness, this.walk) };
    return this.measured.norms;
  }

  /** The number of facts on the callees, which grows whenever there is news. */
  private known(subject: "cost" | "results", except?: Group): number {
    const { knowledge } = this.walk;
    const names = new Set(this.group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => callee)));
    const callees = [...names]
      .map((name) => knowledge.recurrence(name))
      .filter((one) => !except?.members.includes(one));
    return callees.reduce((count, callee) => count + statementsOn(knowledge, callee, subject).length, 0);
  }
}
