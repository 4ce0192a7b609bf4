import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Assets } from "../output/html/page.js";
import { readPackageFile } from "./paths.js";

/** The files that go into a page: our own, and KaTeX's from wherever it is installed. */
export function pageAssets(): Assets {
  const { resolve } = createRequire(import.meta.url);
  const read = (path: string, encoding: BufferEncoding): string => readFileSync(resolve(`katex/${path}`), encoding);
  return {
    styles: ["page", "source", "figures"]
      .map((name) => readPackageFile(`src/output/html/assets/${name}.css`))
      .join("\n"),
    script: readPackageFile("src/output/html/assets/page.js"),
    math: {
      styles: read("dist/katex.min.css", "utf8"),
      licence: read("LICENSE", "utf8"),
      font: (path) => read(`dist/${path}`, "base64"),
    },
  };
}
