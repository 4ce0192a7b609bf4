/** Runs tap, and prints a line for each file, every failure, the tests that were skipped and why, and the totals. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Parser, type Result } from "tap-parser";

const counts = { passed: 0, failed: 0 };
const skipped: string[] = [];

function follow(parser: Parser, path: readonly string[]): void {
  parser.on("child", (child: Parser) => follow(child, [...path, child.name]));
  parser.on("assert", (result: Result) => {
    const name = [...path, result.name].join(" > ");
    if (path.length === 0) console.log(`${result.ok ? "ok    " : "FAILED"} ${name}`);
    if (result.skip) skipped.push(`${name}: ${result.skip === true ? "no reason given" : result.skip}`);
    else if (result.ok) counts.passed += Number(!result.closingTestPoint);
    else {
      counts.failed += Number(!result.closingTestPoint);
      if (result.diag && (path.length === 0 || !result.closingTestPoint))
        console.log(`not ok: ${name}\n${describe(result.diag)}`);
    }
  });
}

function describe({ source: _source, env: _env, args: _args, ...details }: Record<string, unknown>): string {
  const show = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  const lines = Object.entries(details).flatMap(([key, value]) => `${key}: ${show(value)}`.trimEnd().split("\n"));
  return lines.map((line) => `    ${line}`).join("\n");
}

const tap = spawn("tap", ["--reporter=tap", ...process.argv.slice(2)], { stdio: ["ignore", "pipe", "inherit"] });
const parser = new Parser();
follow(parser, []);
tap.stdout.pipe(parser);
const [status] = await once(tap, "close");

if (skipped.length > 0) console.log(`\nSkipped:\n${skipped.map((line) => `  ${line}`).join("\n")}`);
if (status !== 0) counts.failed ||= 1;
console.log(`\n${counts.passed} passed, ${counts.failed} failed, ${skipped.length} skipped`);
process.exitCode = counts.failed > 0 ? 1 : 0;
