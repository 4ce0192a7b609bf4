import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type BrowserContextOptions, chromium } from "playwright-core";
import type { Test } from "tap";
import { pcfMaude, scratch } from "../support/cli.js";
import { findProgram } from "../support/external.js";

export const PHONE = { viewport: { width: 360, height: 720 } };

/** Writes the page of `file`, which is an example or one of `files`. */
export function writePage(t: Test, file: string, args: string[] = [], files: Record<string, string> = {}) {
  const cwd = scratch(t, files);
  const { status, stderr } = pcfMaude(["analyze", file, "--html", "page.html", "--timeout", "300", ...args], { cwd });
  t.equal(stderr, "", "nothing on standard error");
  const path = join(cwd, "page.html");
  return { status, url: pathToFileURL(path).href, text: readFileSync(path, "utf8") };
}

/** Gives a function that opens a page offline. Its test fails on any console message, error or request. */
export async function launch(owner: Test) {
  const browser = await chromium.launch({ executablePath: findProgram("chromium")!, timeout: 300_000 });
  owner.teardown(() => browser.close());
  return async (t: Test, url: string, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage({ offline: true, ...options });
    const complaints: string[] = [];
    page.setDefaultTimeout(120_000);
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => {
      if (request.url() !== url && !request.url().startsWith("data:")) complaints.push(request.url());
    });
    await page.goto(url);
    const close = async () => {
      const overflow = await page.evaluate("document.documentElement.scrollWidth - innerWidth");
      t.equal(overflow, 0, "nothing sticks out at the side");
      t.strictSame(complaints, [], "no console message, error or request");
      await page.close();
    };
    return { page, close };
  };
}
