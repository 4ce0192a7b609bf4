import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import t from "tap";
import ts from "typescript";
import { packagePath, readPackageFile } from "../../src/system/paths.js";

const SOURCES = packagePath("src");
const EDGE = ["system", "lsp", "cli"];

/** The order is the one that the architecture page states. */
const layers = [...readPackageFile("docs/architecture.md").matchAll(/^\| `src\/(\w+)` /gm)].map(([, name]) => name!);

t.test("the architecture page lists every folder, and every file that it names exists", async (t) => {
  t.strictSame([...layers, "index.ts"].sort(), readdirSync(SOURCES).sort());
  for (const [, path] of readPackageFile("docs/architecture.md").matchAll(
    /`((?:src|maude|grammar|scripts)\/[\w./-]+\.\w+)`/g,
  )) {
    t.doesNotThrow(() => readPackageFile(path!), path);
  }
});

t.test("imports run one way, and only the edge touches the system", async (t) => {
  const faults = (readdirSync(SOURCES, { recursive: true }) as string[]).flatMap((file) => {
    const layer = file.split(sep)[0]!;
    if (!file.endsWith(".ts") || file === "index.ts") return [];
    const { importedFiles } = ts.preProcessFile(readFileSync(join(SOURCES, file), "utf8"));
    const isAllowed = (name: string) => {
      if (!name.startsWith(".")) return EDGE.includes(layer) || !/^(node:|tmp$|z3-solver$)/.test(name);
      return layers.slice(0, layers.indexOf(layer) + 1).includes(join(dirname(file), name).split(sep)[0]!);
    };
    return importedFiles
      .filter(({ fileName }) => !isAllowed(fileName))
      .map(({ fileName }) => `${file} imports ${fileName}`);
  });
  t.strictSame(faults, []);
});
