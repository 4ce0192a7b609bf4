/** The module that declares a program's data types. */
import { present } from "../../base/errors.js";
import { printType } from "../../core/print.js";
import type { Constructor, DataType } from "../../core/type.js";
import type { DataVocabulary } from "./data.js";
import { equation, type MaudeModule, type MaudeTerm, prefix, type Statement } from "./module.js";
import type { Vocabulary } from "./vocabulary.js";

const MAX_COMMENT_LENGTH = 100;

export function dataModule(entry: string, { data, module }: Vocabulary): MaudeModule {
  const sorts = data.types.map((type): Statement => ({ kind: "sort", name: data.sort(type) }));
  const sections = data.types.map((type) => ({
    comment: `the type ${printType(type, MAX_COMMENT_LENGTH)}`,
    statements: [
      ...type.constructors.flatMap((head) => constructorStatements(head, data)),
      ...commonStatements(data.sort(type)),
      ...(data.compared.has(type) ? orderStatements(type, data) : []),
    ],
  }));
  return {
    name: `${module}-DATA`,
    comment: [
      `The data types of ${entry}. Each constructor has a test, which gives 1 or 0, and a name for each field.`,
    ],
    imports: ["PCF-DATA"],
    sections: sorts.length === 0 ? [] : [{ comment: "one sort for each type", statements: sorts }, ...sections],
  };
}

/** A variable that says its own sort, and so can meet no other name. */
function sorted(name: string, sort: string): MaudeTerm {
  return prefix(`${name}:${sort}`);
}

function partial(name: string, domain: readonly string[], range: string): Statement & { kind: "operator" } {
  return { kind: "operator", name, domain, range, partial: true };
}

function otherwise(left: MaudeTerm, right: MaudeTerm): Statement {
  return { kind: "equation", left, right, otherwise: true };
}

function patternOf(head: Constructor, letter: string, data: DataVocabulary): [MaudeTerm, MaudeTerm[]] {
  const variables = head.fields.map((field, position) => sorted(`${letter}${position + 1}`, data.sort(field)));
  return [prefix(data.spelling(head).name, ...variables), variables];
}

function constructorStatements(head: Constructor, data: DataVocabulary): Statement[] {
  const { name, test, fields } = data.spelling(head);
  const [sort, domain] = [data.sort(head.type), head.fields.map((field) => data.sort(field))];
  const [pattern, variables] = patternOf(head, "x", data);
  const tests = [
    partial(test, [sort], "Nat"),
    equation(prefix(test, pattern), prefix("1")),
    otherwise(prefix(test, sorted("x", sort)), prefix("0")),
  ];
  return [
    { kind: "operator", name, domain, range: sort, attribute: "ctor" },
    ...tests,
    ...fields.flatMap((field, position) => [
      partial(field, [sort], present(domain[position])),
      equation(prefix(field, pattern), present(variables[position])),
    ]),
  ];
}

/** What data.maude has for each of its own sorts. */
function commonStatements(sort: string): Statement[] {
  const [first, second] = [sorted("x", `[${sort}]`), sorted("y", `[${sort}]`)];
  return [
    { ...partial("ifz", ["Nat", sort, sort], sort), attribute: "strat (1 0)" },
    equation(prefix("ifz", prefix("0"), first, second), first),
    equation(prefix("ifz", sorted("n", "NzNat"), first, second), second),
    partial("known", [sort], "Nat"),
    equation(prefix("known", sorted("x", sort)), prefix("0")),
  ];
}

/** Values of one constructor are compared field by field, and others by `rank`: those without fields come first. */
function orderStatements(type: DataType, data: DataVocabulary): Statement[] {
  const sort = data.sort(type);
  const ranked = type.constructors.toSorted((a, b) => Math.sign(a.fields.length) - Math.sign(b.fields.length));
  const [first, second] = [sorted("x", sort), sorted("y", sort)];
  const statements = ranked.flatMap((head, rank) => {
    const [[left, lefts], [right, rights]] = [patternOf(head, "x", data), patternOf(head, "y", data)];
    const orders = lefts.map((field, position) => prefix("compare", field, present(rights[position])));
    const ranking = equation(prefix("rank", left), prefix(`${rank}`));
    if (orders.length === 0) return [ranking];
    return [
      ranking,
      equation(
        prefix("compare", left, right),
        orders.reduceRight((rest, order) => prefix("lexically", order, rest)),
      ),
    ];
  });
  return [
    partial("rank", [sort], "Nat"),
    partial("compare", [sort, sort], "Int"),
    ...statements,
    otherwise(prefix("compare", first, second), prefix("compare", prefix("rank", first), prefix("rank", second))),
  ];
}
