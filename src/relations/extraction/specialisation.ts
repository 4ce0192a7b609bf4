import type { Strategy } from "../../core/cost.js";
import type { Span } from "../../base/span.js";
import { present } from "../../base/errors.js";
import type { Input, Term } from "../../core/term.js";
import { type Generalisation, generalise, type Parameter, parameterNames, type Session } from "./generalise.js";
import type { Growth } from "./growth.js";
import type { Assumptions } from "../guards.js";
import type { Body } from "../system.js";
import { ownName } from "./scope.js";
import { Polynomial } from "../../logic/polynomial.js";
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

interface Identity {
  /** The name that its recurrence would like to have. */
  readonly title: string;
  readonly sourceName: string;
  readonly span: Span;
  /** Whether it stands for a `fix` or a tower, and so is not inlined while it can reach itself. */
  readonly isRecursion: boolean;
}

/**
 * All requests of one shape, as a recurrence over their naturals. One with exits runs up to the call of an exit, and
 * gives that call's arguments. Its resumption runs from start to end, given what the exit answers.
 *
 * The last four fields say what callers may assume. They start from "never returns" and only grow weaker, and each
 * change has the callers evaluated again, so in the end they cover every path.
 */
export interface Specialisation extends Request, Identity {
  /** Distinct from all others. */
  readonly name: string;
  readonly site: string;
  /** The one whose body first asked for it. */
  readonly parent: Specialisation | null;
  readonly parameters: readonly Parameter[];
  readonly fixes: Set<number>;
  body: Body;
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
  readonly naturals: readonly Polynomial[];
  /** The caller's function for each exit. */
  readonly exits: readonly Value[];
}

/** The specialisations that have been asked for, and those among them whose bodies are to be evaluated. */
export class Specialisations {
  readonly pending = new Set<Specialisation>();
  readonly byName = new Map<string, Specialisation>();
  /** The names that a natural in a closure has from one caller, and that mean something else at another call. */
  readonly unsteadyNames = new Set<string>();
  private readonly byKey = new Map<string, Specialisation>();

  constructor(
    private readonly session: Session,
    private readonly growth: Growth,
  ) {}

  /** The program applied to its inputs. */
  entry(term: Term, inputs: readonly Input[], strategy: Strategy): Specialisation {
    const { values } = this.session;
    const parameters = inputs.map(({ name }, at) => ({ id: `p${at}`, name, role: "own" as const }));
    const naturals = parameters.map(({ id }) => values.natural(Polynomial.variable(id)));
    const args = strategy === "cbv" ? naturals : naturals.map((natural) => values.thunk(Polynomial.ZERO, natural));
    const request = { head: values.make({ kind: "closure", term }), args, replayed: null };
    const identity = { title: "program", sourceName: "program", span: term.span, isRecursion: false };
    return this.add({ ...request, ...identity, ...initially([]), parameters, site: "", parent: null });
  }

  find({ head, args, replayed }: Request, caller: Specialisation, known: Assumptions): Match {
    const { values } = this.session;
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
    const general = generalise(this.session, roots, namings, tamedHead, tiesOf(roots, known));
    const key = `${replayed} ${general.key}`;
    const earlier = this.byKey.get(key);
    const callee = earlier ?? this.create(general, replayed, site, caller);
    this.byKey.set(key, callee);
    callee.callers.add(caller);
    callee.parameters.forEach(({ name }, at) => {
      const isSteady = name === general.parameters[at]?.name || name === nameIn(caller, general.naturals[at]);
      if (!isSteady) this.unsteadyNames.add(name);
    });
    const exits = general.exits.map(({ original }) => actual.get(original) ?? original);
    return { callee, isNew: earlier === undefined, naturals: general.naturals, exits };
  }

  resumptionOf(first: Specialisation): Specialisation {
    return (first.resumption ??= this.add({
      ...first,
      title: `${first.title}_resumed`,
      sourceName: `${first.sourceName}_resumed`,
      parameters: [...first.parameters, { id: ANSWER, name: ANSWER, role: "nested" }],
      isResumption: true,
      returns: true,
    }));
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
    const parameters = general.parameters.map((parameter, at) => {
      const name = parameter.role === "nested" ? nameIn(parent, general.naturals[at]) : undefined;
      return { ...parameter, name: name ?? parameter.name };
    });
    const created = this.add({
      ...request,
      ...identify(request, parent),
      ...initially(exits),
      parameters,
      site,
      parent,
    });
    if (created.isRecursion) this.growth.watch(created);
    return created;
  }

  private add(fields: Omit<Specialisation, "name" | "fixes" | "callers" | "body">): Specialisation {
    const body: Body = { kind: "return", values: [] };
    const added: Specialisation = {
      ...fields,
      name: `#${this.byName.size}`,
      fixes: new Set(),
      callers: new Set(),
      body,
    };
    this.byName.set(added.name, added);
    this.pending.add(added);
    return added;
  }
}

/** The name of the parameter that the natural is, if it is one. */
function nameIn({ parameters }: Specialisation, natural: Polynomial | undefined): string | undefined {
  return parameters.find(({ id }) => id === natural?.asAtom?.key)?.name;
}

/** The same for the calls of one term on one number of arguments. */
export function siteOf({ head, args, replayed }: Request): string {
  return `${head.kind} ${codeOf(head)?.id ?? "exit"} ${args.length} ${replayed}`;
}

export function givesNatural({ head, args }: Request): boolean {
  return arityOfValue(head) === args.length;
}

function initially(
  exits: readonly Value[],
): Pick<Specialisation, "exits" | "isResumption" | "resumption" | "returns" | "called" | "exitsLast" | "returned"> {
  return {
    exits,
    isResumption: false,
    resumption: null,
    returns: exits.length === 0,
    called: new Map(),
    exitsLast: true,
    returned: exits.length === 0 ? null : "varied",
  };
}

function identify(request: Request, caller: Identity): Identity {
  const code = codeOf(request.head);
  const isTower = request.head.kind === "tower";
  const stem = (code === null ? caller.sourceName : nameOf(code)) + (isTower ? "_layers" : "");
  const stage = request.replayed === null ? "" : "_applied";
  const title = [stem, ...request.args.flatMap(functionName).slice(0, 1)].join("_") + stage;
  return { title, sourceName: stem + stage, span: (code ?? caller).span, isRecursion: isTower || code?.kind === "fix" };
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
