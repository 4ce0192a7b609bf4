/** What `derive` and the LaTeX document both say: judgements with their long parts named, symbols, obligations. */
import { present } from "../../base/errors.js";
import { type Judgement, type LinearType, mapType } from "../inference/derivation.js";
import { callOf, type IndexSymbol, type IndexTerm, type PathVariable, type Scope } from "../inference/index-term.js";
import { type Notation, TEXT } from "../inference/notation.js";
import { printConstraint, printEquation, printIndex, printObligation, printType } from "../inference/print.js";
import { subjectOf, variablesIn, visitCalls } from "../inference/traverse.js";
import { printTerm } from "../../core/print.js";
import { MAX_TERM_LENGTH, type Step, stepsOf } from "./steps.js";
import { type Derived, placeOf } from "./subject.js";

/** Constraints, contexts, types and weights. */
export type Letter = "Φ" | "Γ" | "σ" | "K";

/** A notation for the parts of a judgement that are no index and no type. */
export interface Typography extends Notation {
  abbreviation(letter: Letter, number: number): string;
  /** A term, or a variable of the source. */
  code(text: string): string;
  list(items: readonly string[]): string;
}

export interface Line {
  readonly step: Step;
  /** The number of rules with several premises below it, but for a definition's body, which continues a chain. */
  readonly indent: number;
  readonly scope: string;
  readonly context: string;
  readonly weight: string;
  readonly term: string;
  readonly type: string;
  /** The abbreviations that this line is the first to use, each as `name = text`. */
  readonly abbreviations: readonly string[];
}

export interface Entry {
  /** The symbol at its parameters. */
  readonly head: string;
  /** Plain text, with the user's names. */
  readonly meaning: string;
  /** Plain text: the rule and the place that made the symbol, and the judgement there. */
  readonly origin: string;
  readonly equations: readonly string[];
}

export interface Outline {
  readonly lines: readonly Line[];
  readonly symbols: readonly Entry[];
  readonly auxiliary: readonly Entry[];
  readonly obligations: readonly { readonly id: string; readonly statement: string; readonly note: string }[];
}

/** The longest text that stands in place. Lengths are those of plain text, so all notations abbreviate alike. */
const MAX_LENGTH: Readonly<Record<Letter, number>> = { Φ: 16, Γ: 30, σ: 28, K: 18 };
const MAX_NAT_LENGTH = 44;

export function outlineOf({ inference }: Derived, typography: Typography): Outline {
  const { root, auxiliary } = inference.derivation();
  const steps = stepsOf(root);
  const stepOfTerm = new Map(steps.map(({ judgement, number }) => [judgement.term.id, number]));
  const entryOf = (symbol: IndexSymbol): Entry => {
    const { rule, term, span } = symbol.origin;
    return {
      head: printIndex(callOf(symbol), typography),
      meaning: symbol.meaning,
      origin: rule === "Entry" ? placeOf(span) : `${rule} at ${placeOf(span)}, step ${stepOfTerm.get(term)}`,
      equations: symbol.equations.map((equation) => printEquation(symbol, equation, typography)),
    };
  };
  const writer = new LineWriter(typography, variablesUsedIn(steps));
  const indents = new Map([[1, 0]]);
  return {
    lines: steps.map((step) => {
      const indent = present(indents.get(step.number));
      step.premises.forEach((premise, position) => indents.set(premise, indent + Number(forks(step, position))));
      return writer.line(step, indent);
    }),
    symbols: inference.program.symbols.map(entryOf),
    auxiliary: auxiliary.toSorted((a, b) => a.origin.span.start.offset - b.origin.span.start.offset).map(entryOf),
    obligations: inference.obligations.map((obligation) => ({
      id: obligation.id,
      statement: printObligation(obligation, typography),
      note:
        obligation.kind === "finite"
          ? `the recursion ${obligation.symbol.recursion?.name} at ${placeOf(obligation.span)} ends`
          : "",
    })),
  };
}

function forks({ premises, judgement }: Step, position: number): boolean {
  return premises.length > 1 && !(judgement.rule === "Def" && position === 1);
}

/** The index variables that some index of some judgement depends on. */
function variablesUsedIn(steps: readonly Step[]): Set<PathVariable> {
  const used = new Set<PathVariable>();
  const visit = (index: IndexTerm): void =>
    visitCalls(index, ({ args }) => variablesIn(args).forEach((variable) => used.add(variable)));
  const types = new Set<LinearType>();
  for (const { scope, context, weight, type } of steps.map(({ judgement }) => judgement)) {
    if (scope !== null) visit(subjectOf(scope));
    visit(weight);
    for (const each of [type, ...context.values()]) types.add(each);
  }
  for (const type of types) mapType(type, visit);
  return used;
}

/** A part of a judgement, as it is shown and as plain text. */
interface Part {
  readonly shown: string;
  readonly plain: string;
}

const NOTHING: Part = { shown: "", plain: "" };

class LineWriter {
  private readonly names: Record<Letter, Map<string, Part>> = {
    Φ: new Map(),
    Γ: new Map(),
    σ: new Map(),
    K: new Map(),
  };
  private readonly scopes = new Map<Scope, Part>([[null, NOTHING]]);
  private readonly types = new Map<LinearType, Part>();
  private fresh: string[] = [];

  constructor(
    private readonly typography: Typography,
    private readonly used: ReadonlySet<PathVariable>,
  ) {}

  line(step: Step, indent: number): Line {
    const { judgement } = step;
    const abbreviations = (this.fresh = []);
    return {
      step,
      indent,
      scope: this.scope(judgement.scope).shown,
      context: this.context(judgement).shown,
      weight: this.weight(judgement.weight).shown,
      term: this.typography.code(printTerm(judgement.term, { maxLength: MAX_TERM_LENGTH })),
      type: this.type(judgement.type).shown,
      abbreviations,
    };
  }

  /** The outer scope is that of a conclusion, which comes first, so this never recurses far. */
  private scope(scope: Scope): Part {
    let part = this.scopes.get(scope);
    if (part !== undefined) return part;
    const { outer, constraint } = present(scope);
    const isIdle =
      constraint.kind === "copy" && constraint.range.kind === "single" && !this.used.has(constraint.variable);
    const added = this.part((notation) => printConstraint(constraint, notation));
    part = isIdle ? this.scope(outer) : this.named("Φ", this.list([this.scope(outer), added]));
    this.scopes.set(scope, part);
    return part;
  }

  private context({ context }: Judgement): Part {
    const entries = [...context]
      .sort(([a], [b]) => a.id - b.id)
      .map(([{ name }, type]) => {
        const { shown, plain } = this.type(type);
        return { shown: `${this.typography.code(name)} : ${shown}`, plain: `${name} : ${plain}` };
      });
    return entries.length > 1 ? this.named("Γ", this.list(entries)) : this.list(entries);
  }

  private weight(weight: IndexTerm): Part {
    return this.named(
      "K",
      this.part((notation) => printIndex(weight, notation)),
    );
  }

  private type(type: LinearType): Part {
    let part = this.types.get(type);
    if (part === undefined) {
      const full = this.part((notation) => printType(type, notation));
      const isShortNumber = type.kind === "base" && full.plain.length <= MAX_NAT_LENGTH;
      this.types.set(type, (part = isShortNumber ? full : this.named("σ", full)));
    }
    return part;
  }

  private part(print: (notation: Notation) => string): Part {
    return { shown: print(this.typography), plain: print(TEXT) };
  }

  private list(parts: readonly Part[]): Part {
    const items = parts.filter((part) => part.plain !== "");
    return {
      shown: this.typography.list(items.map(({ shown }) => shown)),
      plain: items.map(({ plain }) => plain).join(", "),
    };
  }

  /** Equal texts get one name. */
  private named(letter: Letter, part: Part): Part {
    if (part.plain.length <= MAX_LENGTH[letter]) return part;
    const names = this.names[letter];
    let name = names.get(part.plain);
    if (name === undefined) {
      const number = names.size + 1;
      names.set(part.plain, (name = { shown: this.typography.abbreviation(letter, number), plain: letter + number }));
      this.fresh.push(`${name.shown} = ${part.shown}`);
    }
    return name;
  }
}
