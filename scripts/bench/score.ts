/** Scores a folder of programs, by their ticks, against a table of what is known of them. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Report, Session } from "../../src/index.js";
import { table } from "../../src/output/report/style.js";

export interface Scoring {
  readonly folder: string;
  /** A `.tsv` with the columns `problem` and `lower`, or a `.json` from names to `{ "order": … }`. */
  readonly known: string;
  readonly only: RegExp;
  readonly timeout: number | undefined;
}

/** One line of a table of what is known, and how a program is held against it. */
interface Problem {
  readonly name: string;
  readonly truth: string;
  judge(analyse: Analyses): Promise<Judgement>;
}

interface Analyses {
  entry(): Promise<Report>;
  all(): Promise<Report[]>;
}

interface Judgement {
  readonly verdict: "tight" | "bounded" | "none" | "WRONG" | "ERROR";
  readonly answer: string;
}

const EXTENSIONS = [".ml", ".raml", ".pcf"];
/** Stands for any base above 1. */
const EXPONENTIAL = "exponential";

/** An order in `n` as its powers of `fact(n)`, `e^n`, `n`, `log2(n)` and `log2(log2(n))`. Null for any other order. */
export function ratesOf(order: string): number[] | null {
  const rates = [0, 0, 0, 0, 0];
  const text = order.replace(/^O\((.*)\)$/, "$1");
  for (const factor of text === "1" ? [] : text.split("*")) {
    const [, base = "", exponent = "1"] = /^(.*?)(?:\^([\d.]+))?$/.exec(factor) ?? [];
    const named: Record<string, [number, number]> = {
      "fact(n)": [0, 1],
      "fib(n)": [1, Math.log((1 + Math.sqrt(5)) / 2)],
      n: [2, 1],
      "isqrt(n)": [2, 1 / 2],
      "log2(n)": [3, 1],
      "log2(log2(n))": [4, 1],
    };
    const [place, rate] = /^[\d.]+\^n$/.test(base) ? [1, Math.log(parseFloat(base))] : (named[base] ?? []);
    if (place === undefined || rate === undefined) return null;
    rates[place] = (rates[place] ?? 0) + rate * Number(exponent);
  }
  return rates;
}

/** The least degree of a polynomial above an order, or infinity. */
export function degreeOf(order: string): number {
  const [factorial, exponential, power = 0, ...logarithms] = ratesOf(order) ?? [1];
  if (factorial !== 0 || exponential !== 0) return Infinity;
  return logarithms.some((rate) => rate > 0) ? Math.floor(power) + 1 : Math.ceil(power);
}

function orderIn(report: Report): string | null {
  return report.cost?.order ?? report.parametric?.cost.order ?? null;
}

/** A problem of the competition is bounded when every function in it is. */
export function judgeDegree(reports: readonly Report[], lower: string): Judgement {
  const degrees = reports.map(orderIn).map((order) => (order === null ? Infinity : degreeOf(order)));
  const degree = Math.max(0, ...degrees);
  if (degree === Infinity) {
    const unbounded = reports.filter((_, position) => degrees[position] === Infinity).map(({ entry }) => entry);
    return { verdict: "none", answer: `no polynomial for ${unbounded.join(", ")}` };
  }
  const least = lower === "not polynomial" ? Infinity : Number(lower);
  return { verdict: degree < least ? "WRONG" : degree === least ? "tight" : "bounded", answer: `degree ${degree}` };
}

export function judgeOrder(report: Report, truth: string): Judgement {
  const [order, { status }] = [orderIn(report), report.termination];
  const answer = order ?? { proved: "terminates", refuted: "diverges", open: "open" }[status];
  if (status === "open" && order === null) return { verdict: "none", answer };
  if ((status === "refuted") !== (truth === "diverges")) return { verdict: "WRONG", answer };
  if (status === "refuted") return { verdict: "tight", answer };
  if (order === null) return { verdict: "none", answer };
  const found = ratesOf(order);
  if (found === null) return { verdict: "bounded", answer };
  const wanted = truth === EXPONENTIAL ? [0, found[1] || 1, ...found.slice(2)] : ratesOf(truth);
  if (wanted === null) throw new Error(`cannot read the order ${truth}`);
  const gap = found.map((rate, place) => rate - (wanted[place] ?? 0)).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
  return { verdict: gap < 0 ? "WRONG" : gap === 0 ? "tight" : "bounded", answer };
}

function rowsOf(text: string): Record<string, string | undefined>[] {
  const [columns = [], ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(columns.map((column, position) => [column, cells[position]])));
}

function problemsIn(known: string): Problem[] {
  const text = readFileSync(known, "utf8");
  if (known.endsWith(".json")) {
    return Object.entries(JSON.parse(text) as Record<string, { order: string }>).map(([name, { order }]) => ({
      name,
      truth: order,
      judge: async ({ entry }) => judgeOrder(await entry(), order),
    }));
  }
  return rowsOf(text).map(({ problem = "", lower = "-", ...others }) => ({
    name: problem,
    truth: Object.entries({ lower, ...others })
      .map((pair) => pair.join(" "))
      .join(", "),
    judge: async ({ all }) => judgeDegree(await all(), lower),
  }));
}

/** Prints a line for each program as it is done, and gives the totals. */
export async function score({ folder, known, only, timeout }: Scoring): Promise<string[]> {
  const session = new Session();
  const counts = { tight: 0, bounded: 0, none: 0, WRONG: 0, ERROR: 0 };
  for (const { name, truth, judge } of problemsIn(known).filter(({ name }) => only.test(name))) {
    const file = EXTENSIONS.map((extension) => join(folder, name + extension)).find((path) => existsSync(path));
    if (file === undefined) continue;
    const [source, options] = [readFileSync(file), { file, metric: "ticks", timeout } as const];
    const start = performance.now();
    const { verdict, answer } = await judge({
      entry: () => session.analyze(source, options),
      all: () => session.analyzeAll(source, options),
    }).catch((error: Error): Judgement => ({ verdict: "ERROR", answer: error.message }));
    counts[verdict]++;
    const time = `${(performance.now() - start).toFixed(0)} ms`;
    console.log(`${name.padEnd(44)} ${verdict.padEnd(7)} ${time.padStart(9)}  ${answer}  (known: ${truth})`);
  }
  await session.close();
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  if (total === 0) throw new Error(`no program of ${known} is in ${folder}`);
  if (counts.WRONG + counts.ERROR > 0) process.exitCode = 1;
  return table([
    ["programs", `${total}`],
    ["with a bound, or the diverging input that is their answer", `${counts.tight + counts.bounded}`],
    ["of those, known to be tight", `${counts.tight}`],
    ["below what is known, so wrong", `${counts.WRONG}`],
    ["errors", `${counts.ERROR}`],
  ]);
}
