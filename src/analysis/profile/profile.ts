/** The symbolic profile: each function's calls and share of the cost, as proved formulas in the inputs. */
import { present } from "../../base/errors.js";
import { earlier } from "../../base/time.js";
import type { Deadline, Tools } from "../../base/tools.js";
import { type CostModel, costModel, exactCost } from "../../core/cost.js";
import { allSubterms } from "../../core/term.js";
import { apply, type Formula, number } from "../../logic/formula.js";
import { simplify } from "../../search/arithmetic/simplify.js";
import { type Analysis, type Quantity, UNKNOWN } from "../analysis.js";
import { LIMITS } from "../limits.js";
import { questionOf, sizeNames } from "../question.js";
import { inputsAt } from "../samples.js";
import { solve } from "../solve.js";
import { dominantAmong } from "./dominant.js";
import { bodyCharge, callsModel, type Owner, shareModel } from "./models.js";
import { type Numbers, numbersAt, type Tally, talliesAt } from "./numbers.js";

export interface ProfileRow {
  readonly owner: Owner;
  /** Null for what lies outside any function. */
  readonly calls: Quantity | null;
  readonly cost: Quantity;
  readonly dominant: boolean;
  /** False where a formula comes from the one way that the program runs, or is what the others leave of the total. */
  readonly checked: boolean;
  /** One for each point of `at`. */
  readonly points: readonly Numbers[];
}

export interface Profile {
  /** The named functions in source order, then the rest. None for a higher-order entry. */
  readonly rows: readonly ProfileRow[];
  readonly timedOut: boolean;
}

/** The size of the run that orders the work. */
const SAMPLE_SIZE = 4;

/** When the deadline passes, the profile holds what was proved by then. */
export async function profileOf(subject: Analysis, tools: Tools): Promise<Profile> {
  const { program, at } = subject;
  if (program.inputs === null) return { rows: [], timedOut: false };
  const profiler = new Profiler(subject, tools);
  await profiler.run();
  const lines = profiler.owners.map((owner) => ({
    owner,
    calls: owner && (profiler.calls.get(owner) ?? UNKNOWN),
    cost: profiler.shares.get(owner) ?? UNKNOWN,
    checked: !profiler.unchecked.has(owner),
  }));
  const columns = at.map((point) => numbersAt(subject, lines, point, tools.deadline));
  const measured = lines.map((line, row) => ({ ...line, points: columns.map((column) => present(column[row])) }));
  const dominant = dominantAmong(measured, profiler.inputs);
  return { rows: measured.map((row) => ({ ...row, dominant: dominant.has(row) })), timedOut: profiler.timedOut };
}

function exactly(formula: Formula): Quantity {
  return { exact: formula, upper: formula };
}

class Profiler {
  readonly owners: readonly Owner[];
  readonly inputs: readonly string[];
  readonly shares = new Map<Owner, Quantity>();
  readonly calls = new Map<Owner, Quantity>();
  readonly unchecked = new Set<Owner>();
  timedOut = false;

  constructor(
    private readonly subject: Analysis,
    private readonly tools: Tools,
  ) {
    this.owners = [...subject.program.functions, null];
    this.inputs = sizeNames(subject);
  }

  async run(): Promise<void> {
    const { program, strategy, metric, termination, hasData } = this.subject;
    // Where the program may diverge, no count has a formula for all inputs.
    if (termination.status !== "proved") return;
    const terms = allSubterms(program.term);
    // Inputs steer a run only through tests, so without either every run makes the same steps.
    const isUniform = program.parameters.length === 0 || (!hasData && terms.every(({ kind }) => kind !== "ifz"));
    const [point] = program.parameters.length === 0 ? [[]] : inputsAt(this.subject, SAMPLE_SIZE);
    const sample = point && talliesAt(this.subject, point, isUniform ? LIMITS.shortRun : LIMITS.briefRun);
    const known = isUniform && sample?.finished ? sample.tallies : null;
    // Where that run has given the numbers, only the kernel's word is missing.
    const { deadline } = this.tools;
    const limited = known === null ? deadline : earlier(deadline, deadline.remaining() * (1 - LIMITS.shareAfterRun));

    const model = costModel(strategy, metric);
    const charged = terms.filter((term) => model.evaluate(term) + bodyCharge(model, term) !== 0);
    const paying = new Set(charged.map(({ owner }) => owner));
    if (model.input > 0) paying.add(null);
    for (const owner of this.owners) if (!paying.has(owner)) this.shares.set(owner, exactly(number(0)));

    // The dearest come first, so that a time limit cuts off what matters least.
    const costOf = (owner: Owner): number => sample?.tallies.get(owner)?.cost ?? 0;
    for (const owner of this.owners.toSorted((left, right) => costOf(right) - costOf(left))) {
      if (!this.shares.has(owner)) this.shares.set(owner, await this.count(shareModel(model, owner), limited));
      if (owner !== null) this.calls.set(owner, await this.count(callsModel(strategy, owner), limited));
    }
    if (known === null) this.settleByDifference();
    else this.adopt(known);
  }

  private adopt(tallies: ReadonlyMap<Owner, Tally>): void {
    for (const [owner, { calls, cost }] of tallies) {
      if (this.shares.get(owner)?.exact !== null && this.calls.get(owner)?.exact !== null) continue;
      this.shares.set(owner, exactly(number(exactCost(cost))));
      this.calls.set(owner, exactly(number(calls)));
      this.unchecked.add(owner);
    }
    this.timedOut = false;
  }

  /** The shares add up to the total, so one that alone is not exact is what the others leave of it. */
  private settleByDifference(): void {
    const owner = this.owners.find((one) => this.shares.get(one)?.exact === null);
    if (owner === undefined) return;
    const rest = this.remainder(owner);
    if (rest.upper === null || (rest.exact === null && this.shares.get(owner)?.upper !== null)) return;
    this.shares.set(owner, rest);
    this.unchecked.add(owner);
  }

  /** The total less the other shares, if these are all exact. */
  private remainder(owner: Owner): Quantity {
    const { exact, upper } = this.subject.cost;
    const others = this.owners.filter((other) => other !== owner).map((other) => this.shares.get(other)?.exact ?? null);
    if (upper === null || !others.every((share) => share !== null)) return UNKNOWN;
    const difference = others.reduce((rest, share) => apply("-", rest, share), upper);
    // Its work is bounded, and a deadline would throw away what is proved.
    const rest = simplify(difference, { order: this.inputs });
    return { exact: exact && rest, upper: rest };
  }

  /** No count takes more than half of the time left. */
  private async count(model: CostModel, deadline: Deadline): Promise<Quantity> {
    if (deadline.remaining() === 0) {
      this.timedOut = true;
      return UNKNOWN;
    }
    const tools = { ...this.tools, deadline: earlier(deadline, deadline.remaining() / 2) };
    const { cost, proof } = await solve({ ...questionOf(this.subject), bound: null }, model, tools, {
      result: false,
      domain: false,
    });
    this.timedOut ||= proof.timedOut;
    return cost;
  }
}
