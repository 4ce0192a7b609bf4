/**
 * `npm test [-- PATH…]` runs the test files, one for each core at a time. It prints a line for each file, every failure,
 * the tests that were skipped and why, and the totals. tap's own runner would add a third to the time, with its loaders.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Parser, type Result } from "tap-parser";

/** These start first, so that no core is left to finish a long file alone. */
const SLOW = /^test\/(project\/(package|documents)|export\/|html\/page|prover\/(goals|orders|random))/;
/** In seconds, for one file. */
const TIMEOUT = "900";

const counts = { passed: 0, failed: 0 };
const skipped: string[] = [];

function testsIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".test.ts"));
  return names.map((name) => join(path, name)).sort();
}

/** Counts a file's assertions, and adds a text for each failure. */
function follow(parser: Parser, path: readonly string[], failures: string[]): void {
  parser.on("child", (child: Parser) => follow(child, [...path, child.name], failures));
  parser.on("assert", (result: Result) => {
    const name = [...path, result.name].join(" > ");
    if (result.skip) skipped.push(`${name}: ${result.skip === true ? "no reason given" : result.skip}`);
    else if (result.closingTestPoint) return;
    else if (result.ok) counts.passed++;
    else failures.push(`not ok: ${name}\n${describe(result.diag ?? {})}`);
  });
}

function describe({ source: _source, env: _env, args: _args, ...details }: Record<string, unknown>): string {
  const show = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  const lines = Object.entries(details).flatMap(([key, value]) => `${key}: ${show(value)}`.trimEnd().split("\n"));
  return lines.map((line) => `    ${line}`).join("\n");
}

async function runFile(file: string): Promise<void> {
  const start = performance.now();
  const env = { TAP_TIMEOUT: TIMEOUT, ...process.env };
  const child = spawn(process.execPath, ["--import", "tsx", file], { env, stdio: ["ignore", "pipe", "inherit"] });
  const [parser, failures] = [new Parser(), [] as string[]];
  follow(parser, [file], failures);
  child.stdout.pipe(parser);
  const [[status, signal]] = await Promise.all([once(child, "close"), once(parser, "complete")]);
  if (failures.length === 0 && (status !== 0 || !parser.ok || parser.count === 0))
    failures.push(`not ok: ${file} ended with ${signal ?? `status ${status}`} after ${parser.count} tests`);
  counts.failed += failures.length;
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  console.log([`${failures.length === 0 ? "ok    " : "FAILED"} ${file} (${seconds} s)`, ...failures].join("\n"));
}

const files = (process.argv.length > 2 ? process.argv.slice(2) : ["test"]).flatMap(testsIn);
const waiting = files.sort((one, other) => Number(SLOW.test(other)) - Number(SLOW.test(one))).values();
const takeTurns = async (): Promise<void> => {
  for (const file of waiting) await runFile(file);
};
await Promise.all(Array.from({ length: availableParallelism() }, takeTurns));

if (skipped.length > 0) console.log(`\nSkipped:\n${skipped.map((line) => `  ${line}`).join("\n")}`);
console.log(`\n${counts.passed} passed, ${counts.failed} failed, ${skipped.length} skipped`);
process.exitCode = counts.failed > 0 || files.length === 0 ? 1 : 0;
