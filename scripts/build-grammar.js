// Compiles grammar/pcf.ne to src/frontend/pcf/grammar.generated.ts. With --check it only says whether that file is fresh.
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { URL } from "node:url";
import nearley from "nearley";
import compile from "nearley/lib/compile.js";
import nearleyLanguage from "nearley/lib/nearley-language-bootstrapped.js";

const source = new URL("../grammar/pcf.ne", import.meta.url);
const target = new URL("../src/frontend/pcf/grammar.generated.ts", import.meta.url);

/** nearley's own generators tie a grammar to one global lexer, and their TypeScript is not strict. */
function printRule({ name, symbols, postprocess }) {
  const printed = symbols.map((symbol) => (symbol.token ? `{ type: "${symbol.token}" }` : `"${symbol}"`));
  const action = postprocess ? `, postprocess: ${postprocess.trim()}` : "";
  return `  { name: "${name}", symbols: [${printed.join(", ")}]${action} },`;
}

const parser = new nearley.Parser(nearley.Grammar.fromCompiled(nearleyLanguage));
const { rules } = compile(parser.feed(readFileSync(source, "utf8")).results[0], {});
const text = `// Generated from grammar/pcf.ne by scripts/build-grammar.js. Do not edit.
import * as make from "./actions.js";

// prettier-ignore
export const RULES: readonly make.Rule[] = [
${rules.map(printRule).join("\n")}
];
`;

if (!process.argv.includes("--check")) writeFileSync(target, text);
else if (readFileSync(target, "utf8") !== text) {
  process.stderr.write("The compiled grammar is stale. Run: node scripts/build-grammar.js\n");
  process.exitCode = 1;
}
