import type { Strategy } from "../../core/cost.js";
import { present } from "../../base/errors.js";
import type { Input, Term } from "../../core/term.js";
import { type Generalisation, generalise, parameterNames, type Workshop } from "./generalise.js";
import type { Growth } from "./growth.js";
import type { Assumptions } from "./guard.js";
import { emptyProcedure, type Identity, type Procedure } from "./procedure.js";
import { leadingLambdas } from "./scope.js";
import { Sum } from "./sum.js";
import { tiesOf } from "./tower.js";
import { arityOfValue, codeOf, partOf, type Value } from "./value.js";

/** A call of a closure or a tower. */
export interface Request {
  readonly head: Value;
  readonly args: readonly Value[];
  /** The call on this many of the arguments was made before. It is repeated for its value, and costs nothing. */
  readonly replayed: number | null;
}

/** The parameter of a resumption that holds what the exit gave. */
export const ANSWER = "answer";

/**
 * All requests of one shape, as a procedure over their naturals. One with exits runs up to the call of an exit, and
 * gives that call's arguments. Its resumption runs from start to end, given what the exit answers.
 *
 * The last four fields say what callers may assume. They start from "never returns" and only grow weaker, and each
 * change has the callers evaluated again, so in the end they cover every path.
 */
export interface Specialisation extends Request {
  readonly site: string;
  /** The one whose body first asked for it. */
  readonly parent: Specialisation | null;
  readonly procedure: Procedure;
  readonly exits: readonly Value[];
  readonly isResumption: boolean;
  readonly callers: Set<Specialisation>;
  resumption: Specialisation | null;
  /** Whether it may return without calling an exit. */
  returns: boolean;
  /** The exits that it may call, by position, with the shapes of their arguments. */
  readonly called: Map<number, Generalisation>;
  /** Whether nothing is left to do after any call of an exit. */
  exitsLast: boolean;
  /** The shape of the function that it returns; null while none has been seen. */
  returned: Generalisation | "varied" | null;
}

export interface Match {
  readonly callee: Specialisation;
  readonly isNew: boolean;
  readonly naturals: readonly Sum[];
  /** The caller's function for each exit. */
  readonly exits: readonly Value[];
}

/** The specialisations that have been asked for, and those among them whose bodies are to be evaluated. */
export class Specialisations {
  readonly pending = new Set<Specialisation>();
  private readonly byKey = new Map<string, Specialisation>();

  constructor(
    private readonly workshop: Workshop,
    private readonly growth: Growth,
  ) {}

  /** The program applied to its inputs. */
  entry(term: Term, inputs: readonly Input[], strategy: Strategy): Specialisation {
    const { values } = this.workshop;
    const parameters = inputs.map(({ name }, at) => ({ id: `p${at}`, name, role: "own" as const }));
    const naturals = parameters.map(({ id }) => values.natural(Sum.variable(id)));
    const args = strategy === "cbv" ? naturals : naturals.map((natural) => values.thunk(Sum.ZERO, natural));
    const request = { head: values.make({ kind: "closure", term }), args, replayed: null };
    const identity = { name: "program", sourceName: "program", span: term.span, recursion: false, hasExits: false };
    const entry = { ...specialisationOf(request, emptyProcedure(identity, parameters), []), site: "", parent: null };
    this.pending.add(entry);
    return entry;
  }

  find({ head, args, replayed }: Request, caller: Specialisation, known: Assumptions): Match {
    const { values } = this.workshop;
    const site = siteOf({ head, args, replayed });
    const actual = new Map<Value, Value>();
    const slots = [...args, ...(head.kind === "closure" ? head.parts : [])].map((value, index) => {
      const tamed = this.growth.tame(site, index, index < args.length ? values.copy(value) : value, known);
      if (tamed !== value && tamed.kind === "exit") actual.set(tamed, value);
      return tamed;
    });
    const tamedHead = head.kind === "closure" ? values.make(head, slots.slice(args.length)) : head;
    const roots = [...slots.slice(0, args.length), tamedHead];
    const names = parameterNames(head).slice(0, args.length);
    const namings = names.map((name) => ({ name, role: "own" as const }));
    const general = generalise(this.workshop, roots, namings, tamedHead, tiesOf(roots, known));
    const key = `${replayed} ${general.key}`;
    const earlier = this.byKey.get(key);
    const callee = earlier ?? this.create(general, replayed, site, caller);
    this.byKey.set(key, callee);
    callee.callers.add(caller);
    const exits = general.exits.map(({ original }) => actual.get(original) ?? original);
    return { callee, isNew: earlier === undefined, naturals: general.naturals, exits };
  }

  all(): Specialisation[] {
    return [...this.byKey.values()];
  }

  resumptionOf(first: Specialisation): Specialisation {
    if (first.resumption !== null) return first.resumption;
    const { name, sourceName, parameters } = first.procedure;
    const identity = { ...identify(first, true), name: `${name}_resumed`, sourceName: `${sourceName}_resumed` };
    const procedure = emptyProcedure(identity, [...parameters, { id: ANSWER, name: ANSWER, role: "nested" }]);
    first.resumption = { ...first, procedure, isResumption: true, callers: new Set(), returns: true };
    this.pending.add(first.resumption);
    return first.resumption;
  }

  /** What callers may assume has changed, and with it the outputs. */
  revise(changed: Specialisation): void {
    for (const affected of [changed, ...changed.callers]) this.pending.add(affected);
  }

  private create(
    general: Generalisation,
    replayed: number | null,
    site: string,
    parent: Specialisation,
  ): Specialisation {
    const request = { head: present(general.templates.at(-1)), args: general.templates.slice(0, -1), replayed };
    const exits = general.exits.map(({ template }) => template);
    // A natural inside a closure is best known by the name that the caller has for it.
    const inCaller = new Map(parent.procedure.parameters.map(({ id, name }) => [id, name]));
    const parameters = general.parameters.map((parameter, at) => {
      const name = parameter.role !== "nested" ? undefined : inCaller.get(general.naturals[at]?.soleAtom?.key ?? "");
      return { ...parameter, name: name ?? parameter.name };
    });
    const procedure = emptyProcedure(identify(request, exits.length > 0), parameters);
    const created = { ...specialisationOf(request, procedure, exits), site, parent };
    if (procedure.recursion) this.growth.watch(created);
    this.pending.add(created);
    return created;
  }
}

/** The same for the calls of one term on one number of arguments. */
export function siteOf({ head, args, replayed }: Request): string {
  return `${head.kind} ${present(codeOf(head)).id} ${args.length} ${replayed}`;
}

export function givesNatural({ head, args }: Request): boolean {
  return arityOfValue(head) === args.length;
}

function specialisationOf(
  request: Request,
  procedure: Procedure,
  exits: readonly Value[],
): Omit<Specialisation, "site" | "parent"> {
  return {
    ...request,
    procedure,
    exits,
    isResumption: false,
    callers: new Set(),
    resumption: null,
    returns: exits.length === 0,
    called: new Map(),
    exitsLast: true,
    returned: exits.length === 0 ? null : "varied",
  };
}

function identify(request: Request, hasExits: boolean): Identity {
  const code = present(codeOf(request.head));
  const isTower = request.head.kind === "tower";
  const stem = isTower ? `${nameOf(code)}_layers` : nameOf(code);
  const stage = request.replayed === null ? "" : "_applied";
  const name = [stem, ...request.args.flatMap(functionName).slice(0, 1)].join("_") + stage;
  return { name, sourceName: stem + stage, span: code.span, recursion: isTower || code.kind === "fix", hasExits };
}

/** The name that the source gives to this very function. */
function ownName(code: Term): string | null {
  if (code.kind === "variable") return code.variable.abbreviation ? code.variable.name : null;
  if (code.owner !== null && leadingLambdas(code).some((lambda) => lambda.enters)) return code.owner.name;
  return code.kind === "fix" ? code.self.name : null;
}

function nameOf(code: Term): string {
  return ownName(code) ?? `${code.owner?.name ?? "program"}_${code.kind === "ifz" ? "if" : "fun"}`;
}

function functionName(value: Value): string[] {
  if (value.kind === "thunk") return functionName(partOf(value, 1));
  let code = value.kind === "tower" ? null : codeOf(value);
  while (code?.kind === "application") code = code.callee;
  const name = code === null ? null : ownName(code);
  return name === null ? [] : [name];
}
