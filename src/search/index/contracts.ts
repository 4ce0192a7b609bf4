/**
 * Ties recurrences to the index program: it finds a contract for each, and the guide by which the kernel checks that.
 * It goes through the bodies from the entry down. What a caller evaluates of a node becomes what the callee gives, and
 * what the callee cannot unfold becomes what it needs. A value that fails somewhere is withdrawn, and it starts again.
 */
import { InternalError, present } from "../../base/errors.js";
import { earlier } from "../../base/time.js";
import { type Deadline, OutOfTime } from "../../base/tools.js";
import type { Inference } from "../../dlpcf/inference/derivation.js";
import { condition, negate, variable } from "../../logic/formula.js";
import { type Term, ZERO } from "../../logic/terms.js";
import { meet } from "../../proof/index/aliases.js";
import { IndexModule, type Tree } from "../../proof/index/module.js";
import type { Clause, Contract, Guide, IndexProof, Shown } from "../../proof/index/object.js";
import { input, symbol } from "../../proof/index/term.js";
import { statedBody } from "../../proof/sites.js";
import { groupsOf } from "../../relations/groups.js";
import {
  type Body,
  type Call,
  callsOf,
  COST,
  type Recurrence,
  recurrenceNamed,
  type RecurrenceSystem,
} from "../../relations/system.js";
import { withinLimits } from "../arithmetic/normalise.js";
import { addAmounts } from "./amounts.js";
import { type Exit, proveCost, settleCosts } from "./costs.js";
import { clauseOf, Draft, type Guess, type Placed } from "./draft.js";
import { Forests } from "./forests.js";
import { Frame } from "./frame.js";
import { LIMITS } from "./limits.js";
import { nodesFor, openTest, twinOf } from "./nodes.js";
import { Refusal } from "./refusal.js";
import { Scope, type Setting } from "./scope.js";

/** Gives up in time for the kernel to check the proof on the recurrences. Not even a fault in here may lose that. */
export function indexProofOf(
  system: RecurrenceSystem,
  inference: Inference,
  deadline: Deadline,
): IndexProof | undefined {
  try {
    const found = findContracts(system, inference, earlier(deadline, deadline.remaining() * LIMITS.shareOfKernel));
    return typeof found === "string" ? undefined : found;
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof InternalError) return undefined;
    throw error;
  }
}

/** The contracts, or why there are none. Throws `OutOfTime` at the deadline. */
export function findContracts(system: RecurrenceSystem, inference: Inference, deadline: Deadline): IndexProof | string {
  const module = IndexModule.of(inference);
  if (module === null) return "the kernel does not read such a module";
  const setting = { module, forests: new Forests(module), deadline, unknowns: new Map(), work: 0, steps: 0 };
  const choices = new Choices();
  for (let attempt = 1; ; attempt++) {
    try {
      return withinLimits(() => new Search(system, setting, choices).run()) ?? "a value is too large";
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (attempt === LIMITS.attempts || !choices.advance()) return error.message;
    }
  }
}

/** Which of several nodes that look alike each call takes. */
class Choices {
  private readonly made = new Map<Call, { taken: number; readonly among: number }>();

  pick(call: Call, nodes: readonly Tree[]): Tree | undefined {
    if (nodes.length > 1 && !this.made.has(call)) this.made.set(call, { taken: 0, among: nodes.length });
    return nodes[this.made.get(call)?.taken ?? 0] ?? nodes[0];
  }

  /** Counts up, as an odometer does. False when all have been tried. */
  advance(): boolean {
    for (const choice of this.made.values()) if ((choice.taken = (choice.taken + 1) % choice.among) > 0) return true;
    return false;
  }
}

/** A call or a return, with the proofs of the clauses that it has to show. */
interface Site {
  readonly scope: Scope;
  readonly clauses: () => readonly Guess[];
  /** The index and the value of a clause, as they are here. */
  readonly place: (guess: Guess, value: Term | undefined) => readonly [Guess["index"], Term | undefined];
  readonly proofs: Map<Guess, Shown>;
}

class Search {
  private readonly entry: Draft;
  private readonly drafts = new Map<string, Draft>();
  private sites: Site[] = [];
  private exits: Exit[] = [];
  /** The drafts that this round has reached, and for those that it has gone through, how to write the guide. */
  private guides = new Map<Draft, (() => Guide) | null>();

  constructor(
    private readonly system: RecurrenceSystem,
    private readonly setting: Setting,
    private readonly choices: Choices,
  ) {
    const entry = (this.entry = new Draft(system.entry, null, []));
    for (const [position, name] of system.entry.parameters.entries())
      entry.needs.set(input(position).text, { index: input(position), values: [variable(name)] });
    entry.give(symbol("result"));
    for (const { id } of setting.module.inference.obligations) entry.give(symbol(id)).values.length = 0;
    entry.cost = symbol("weight");
    entry.offset = ZERO;
  }

  run(): IndexProof {
    for (let round = 1; !this.goThrough(); round++) if (round === LIMITS.rounds) throw new Refusal("no values fit");
    const reached = [...this.guides.keys()];
    settleCosts(reached, this.exits);
    const [entry, ...contracts] = reached.map((draft) => this.contractOf(draft));
    const { module, unknowns } = this.setting;
    const values = new Map([...unknowns.values()].map(({ name, index }) => [name, index]));
    return { module, entry: present(entry), contracts, values };
  }

  /** False when a clause was changed, so that what was worked out from it is void. */
  private goThrough(): boolean {
    [this.sites, this.exits, this.guides] = [[], [], new Map([[this.entry, null]])];
    this.setting.steps = 0;
    try {
      for (const draft of this.guides.keys()) {
        let scope = new Scope(this.setting, draft);
        for (const { index, values } of draft.amounted)
          scope = scope.where(condition(scope.valueOf(index), "=", present(values[0])));
        this.guides.set(draft, this.follow(statedBody(draft.recurrence), scope));
        const failed = this.failures();
        if (failed.length > 0) return (this.repair(failed), false);
      }
      return true;
    } catch (error) {
      if (error instanceof Refusal && this.repairCaptured()) return false;
      throw error;
    }
  }

  private follow(body: Body, scope: Scope): () => Guide {
    const rest = this.step(body, scope);
    return () => {
      const guide = rest();
      return scope.settled.reduceRight<Guide>((next, step) => ({ kind: "since", ...step, next }), guide);
    };
  }

  private step(body: Body, scope: Scope): () => Guide {
    const { draft } = scope;
    const twin = twinOf(scope, body);
    if (twin !== null) {
      const [shown, next] = [this.enter(twin), this.follow(body, scope.after(twin))];
      return () => ({
        kind: "again",
        call: twin.call,
        paths: [...twin.context, ...twin.paths],
        shown: shown(),
        next: next(),
      });
    }
    switch (body.kind) {
      case "branch": {
        const yes = this.follow(body.yes, scope.where(body.test));
        const no = this.follow(body.no, scope.where(negate(body.test)));
        return () => ({ kind: "branch", yes: yes(), no: no() });
      }
      case "call": {
        const placed = this.place(body.call, scope);
        if (placed === null) return this.byCases(body, scope);
        const [shown, next] = [this.enter(placed), this.follow(body.next, scope.after(placed))];
        return () => ({ kind: "call", paths: [...placed.context, ...placed.paths], shown: shown(), next: next() });
      }
      case "return": {
        const exit = { scope, cost: present(body.values[COST]) };
        const parameters = draft.recurrence.parameters.map(variable);
        const gives = (): Guess[] => [...draft.gives.values()];
        const proofs = this.site(scope, gives, ({ index }, value) => [
          index,
          value && draft.valued(value, parameters, body.values),
        ]);
        this.exits.push(exit);
        return () => ({ kind: "return", shown: [proveCost(exit), ...proofs()] });
      }
      default:
        throw new Refusal(`${draft.recurrence.name} has a ${body.kind}`);
    }
  }

  /** Extraction merges branches that do the same, so the node of a call may depend on a test that the body lacks. */
  private byCases(body: Body & { kind: "call" }, scope: Scope): () => Guide {
    const test = openTest(scope);
    if (test === null) throw new Refusal(`a call of ${body.call.callee} has no node`);
    const [yes, no] = [this.follow(body, scope.where(test)), this.follow(body, scope.where(negate(test)))];
    return () => ({ kind: "cases", test, yes: yes(), no: no() });
  }

  private place(call: Call, scope: Scope): Placed | null {
    const recurrence = recurrenceNamed(this.system, call.callee);
    let callee = this.drafts.get(call.callee);
    const node = this.choices.pick(call, nodesFor(call, recurrence, callee, scope));
    if (node === undefined) return null;
    callee ??= this.draftAt(recurrence, node);
    const placed = { call, callee, paths: node.paths, context: present(callee.frame).at(node.paths), scope };
    if (!this.guides.has(callee)) {
      this.guides.set(callee, null);
      callee.origin = placed;
    }
    return placed;
  }

  private draftAt(recurrence: Recurrence, { family, paths }: Tree): Draft {
    const { module, forests } = this.setting;
    const group = groupsOf(this.system).find(({ members }) => members.includes(recurrence))?.members ?? [];
    const calls = group.flatMap(({ body }) => callsOf(body)).filter(({ callee }) => callee === recurrence.name);
    const node = forests.generic(family).args;
    const frame = new Frame(module, forests, present(forests.fixOfFamily(family)), node, paths);
    const draft = new Draft(recurrence, family, node, frame, calls);
    this.drafts.set(recurrence.name, draft);
    return draft;
  }

  /** Makes sure of the callee's aliases, and will show its other needs. */
  private enter(placed: Placed): () => Shown[] {
    const { call, callee, scope } = placed;
    for (const { left, right } of callee.frame?.aliases ?? [])
      if (
        !meet(callee.at(left, placed), callee.at(right, placed), scope.draft.frame?.aliases ?? [], this.setting.module)
      )
        throw new Refusal(`${left.text} is not handed on as it is`);
    const needs = (): Guess[] => [...callee.needs.values(), ...callee.amounted];
    return this.site(scope, needs, ({ index }, value) => [
      callee.at(index, placed),
      value && callee.valued(value, call.args),
    ]);
  }

  private site(scope: Scope, clauses: Site["clauses"], place: Site["place"]): () => Shown[] {
    const proofs = new Map<Guess, Shown>();
    this.sites.push({ scope, clauses, place, proofs });
    return () => clauses().map((guess) => present(proofs.get(guess)));
  }

  /** The clauses that cannot be shown somewhere. Showing one may add others. */
  private failures(isWanted: (guess: Guess) => boolean = () => true): Guess[] {
    const failed = new Set<Guess>();
    for (let isComplete = false; !isComplete;) {
      isComplete = true;
      for (const { scope, clauses, place, proofs } of this.sites)
        for (const guess of clauses().filter((one) => !proofs.has(one) && !failed.has(one) && isWanted(one))) {
          isComplete = false;
          const proof = scope.show(...place(guess, guess.values[0]));
          if (proof === null) failed.add(guess);
          else proofs.set(guess, proof);
        }
    }
    return [...failed];
  }

  private repair(failed: readonly Guess[]): void {
    if (this.repairCaptured()) return;
    const blamed = failed.find((guess) => this.entry.gives.get(guess.index.text) !== guess);
    if (blamed === undefined) throw new Refusal("the result differs");
    blamed.values.shift();
  }

  /** One wrong value makes others fail. What a recursion captures rests on no other need, so it is looked at first. */
  private repairCaptured(): boolean {
    const drafts = [...this.guides.keys()];
    const ownerOf = (guess: Guess): number =>
      drafts.findIndex((draft) => draft.needs.get(guess.index.text) === guess && draft.captures(guess.index));
    const [blamed] = this.failures((guess) => ownerOf(guess) >= 0);
    if (blamed === undefined) return drafts.some(addAmounts);
    blamed.values.shift();
    for (const later of drafts.slice(ownerOf(blamed) + 1)) later.needs.clear();
    return true;
  }

  private contractOf(draft: Draft): Contract {
    const amounts = draft.amounted.map(({ index, values }): Clause => ({
      kind: "amountsTo",
      index,
      value: present(values[0]),
    }));
    return {
      recurrence: draft.recurrence.name,
      family: draft.family,
      context: draft.frame?.variables ?? [],
      variables: draft.node,
      aliases: draft.frame?.aliases ?? [],
      guide: present(this.guides.get(draft))(),
      needs: [...[...draft.needs.values()].map(clauseOf), ...amounts],
      gives: [...draft.gives.values()].map(clauseOf),
      cost: present(draft.cost),
      offset: present(draft.offset),
    };
  }
}
