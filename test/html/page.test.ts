import type { Page } from "playwright-core";
import t from "tap";
import { needs } from "../support/external.js";
import { launch, PHONE, writePage } from "./browser.js";

const texIn = (page: Page, selector: string) => page.locator(`${selector} annotation`).allTextContents();
const textOf = (page: Page, selector: string) => page.locator(selector).first().innerText();
const count = (page: Page, selector: string) => page.locator(selector).count();
const DRAIN = "let rec drain n = ifz n then 0 else drain (pred n)\n";

t.test("a page is the same on every run, and refers to nothing outside it", async (t) => {
  const { text } = writePage(t, "examples/add.pcf");
  t.ok(text === writePage(t, "examples/add.pcf").text);
  t.strictSame(text.match(/(?:src=|href=|url\()(?!"?(?:data:|#)).{0,40}/g), null);
  t.match(text, /MIT License[^]*Open Font License/, "it carries KaTeX's notices");
});

t.test("in Chromium", needs("chromium"), async (t) => {
  const open = await launch(t);

  await t.test("a polynomial program with a false bound", async (t) => {
    const { url, status } = writePage(t, "examples/mult.pcf", ["--bound", "2*x*y + 10*x + 100", "--at", "2,1"]);
    const { page, close } = await open(t, url);
    t.equal(status, 1);
    t.match(await textOf(page, ".verdict"), /refuted\s+the bound fails/);
    t.strictSame(await texIn(page, ".headline"), ["3 x y + 6 x + 5"]);
    t.strictSame(await texIn(page, "#profile tbody tr:first-child"), ["x y + x", "3 x y + 3 x"]);
    const fonts = await page.evaluate("document.fonts.ready.then((all) => [...all].map((font) => font.status))");
    t.ok((fonts as string[]).includes("loaded") && !(fonts as string[]).includes("error"), "the fonts load");

    const piece = (line: number, text: string) =>
      page.locator(`.line[data-number="${line}"] [data-step]`, { hasText: text }).first();
    const shade = async (line: number, text: string) =>
      /shade(\d)/.exec((await piece(line, text).getAttribute("class"))!)![1]!;
    t.ok((await shade(5, "ifz")) > (await shade(5, "succ")), "a test runs more often than its branch");
    t.ok((await shade(5, "ifz")) > (await shade(7, "mult")), "add is dearer than main");

    await piece(5, "pred").click();
    t.match(await textOf(page, "#chosen h3"), /^\(?pred x\)?$/);
    t.match(await textOf(page, "#chosen .runs"), "at x\u00a0=\u00a02, y\u00a0=\u00a01 it is evaluated 2 times");
    const shown = (await texIn(page, "#chosen")).join("\n");
    t.match(shown, /^\\mathsf\{Nat\}\[\\mathsf\{addX\}\(\w\) \\mathbin/, "its type");
    t.match(shown, /^\\mathsf\{addX\}.* = /m, "its equations");
    t.match(shown, /\\models \\mathsf\{addX\}/, "its obligations");

    t.notOk(await page.locator("#step-1").isVisible(), "the derivation is folded");
    await page.locator("#chosen a").click();
    t.match(await textOf(page, ".judgement:target"), "Pred", "a link unfolds it");

    t.strictSame(await page.locator(".view:visible h3").allInnerTexts(), ["by value", "by name"]);
    t.equal(await count(page, ".view:visible .chart .claimed"), 1, "the bound is drawn for its own strategy");
    t.equal(await count(page, ".view:visible .chart .counterexample"), 1);
    for (const chart of await page.locator(".view:visible .chart").all()) {
      const curve = (await chart.locator(".proved").getAttribute("d"))!.slice(1).split("L");
      const runs = await chart
        .locator(".run")
        .evaluateAll((all) => all.map((run) => `${+run.getAttribute("cx")!},${+run.getAttribute("cy")!}`));
      t.strictSame(runs, curve, "the runs lie on the proved curve");
    }
    const nodes = await page.locator(".forest").first().locator(".node text").allTextContents();
    t.strictSame(nodes, ["0", "add 1 1 → 2", "1", "add 0 1 → 1", "2", "add 1 0 → 1", "3", "add 0 0 → 0"]);
    await close();
  });

  await t.test("the keyboard and the themes", async (t) => {
    const { page, close } = await open(t, writePage(t, "examples/add.pcf").url, { colorScheme: "dark" });
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    const tabTo = async (selector: string) => {
      for (let left = 40; left > 0 && (await count(page, `${selector}:focus`)) === 0; left--)
        await page.keyboard.press("Tab");
    };
    const after = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
      return textOf(page, "#chosen h3");
    };
    t.equal(await background(), "rgb(20, 23, 28)");
    await tabTo("#theme");
    await page.keyboard.press("Enter");
    t.equal(await background(), "rgb(247, 246, 242)");
    await tabTo("#code");
    t.equal(await after("End"), "y");
    t.match(await after("ArrowUp"), /^\(?add \(pred x\) y\)?$/);
    t.equal(await after("ArrowDown", "ArrowRight"), "add");
    t.equal(await after("ArrowLeft"), "add (pred x)");
    t.equal((await page.locator(".chosen").allTextContents()).join(""), "add (pred x)");
    await page.keyboard.press("Escape");
    t.equal(await count(page, ".chosen"), 0);
    await tabTo(".views input");
    await page.keyboard.press("ArrowRight");
    t.equal(await page.locator(".view:visible").getAttribute("data-view"), "1");
    await close();
  });

  await t.test("source, comments and the file's name stay text", async (t) => {
    const file = `a<b>&"'.pcf`;
    const source = `(* </script></style><b>bold</b> &amp; <!-- $x$ *)\n${DRAIN}let main α_1' 数 = if α_1' <1 then 数 else drain 数`;
    const { page, close } = await open(t, writePage(t, file, [], { [file]: source }).url);
    t.equal((await page.locator(".line").allTextContents()).join("\n"), source);
    t.equal(await page.title(), `main: proved · ${file}`);
    t.equal(await count(page, "b"), 0);
    t.match(await textOf(page, ".type .katex-html"), "数");
    await close();
  });

  const chain = ["let f0 x = x", ...Array.from({ length: 700 }, (_, at) => `let f${at + 1} x = f${at} (succ x)`)];
  const kinds: [kind: string, file: string, args: string[], shows: Record<string, RegExp>, source?: string][] = [
    ["exponential", "examples/fibonacci.pcf", ["--entry", "slow"], { ".chart": /log scale/, "#forests": /slow 2/ }],
    ["higher-order", "examples/iterate.pcf", ["--entry", "power"], { "#forests": /iterate ‹fn›/ }],
    [
      "a higher-order entry",
      "examples/iterate.pcf",
      ["--entry", "iterate"],
      { ".cost": /an upper bound[^]*which is O\(n\)/ },
    ],
    ["open", "examples/collatz.pcf", [], { "#unsettled": /not proved to terminate/, "#obligations li": /open/ }],
    ["diverging", "examples/countdown.pcf", [], { ".legend": /diverges at n\s=\s1/, "#obligations li": /refuted/ }],
    ["always diverging", "p.pcf", [], { "#forests": /infinite/ }, "let rec f x = f x"],
    ["no inputs", "examples/textbook.pcf", [], { "#functions": /times x y/, "#plots": /by name\s+\d+/ }],
    ["a numeral", "p.pcf", [], { ".verdict": /proved/ }, "7"],
    ["a Bool input", "p.pcf", [], { ".chart": /\bb\b/ }, `${DRAIN}let main b = if b then drain 9 else 0`],
    [
      "by name only",
      "p.pcf",
      ["--strategy", "cbn"],
      { "#plots": /only a function can be recursive/ },
      "let main n = ifz n then 0 else fix x. succ x",
    ],
    ["a far counterexample", "examples/add.pcf", ["--bound", "10^30"], { ".legend": /counterexample at x\s=\s\d{30}/ }],
    ["large", "p.pcf", [], { "#profile": /more are left out/, "#judgements": /more are left out/ }, chain.join("\n")],
  ];
  for (const [kind, file, args, shows, source] of kinds) {
    await t.test(`${kind}, on a phone`, async (t) => {
      const { url, text } = writePage(t, file, args, source === undefined ? {} : { [file]: source });
      t.notMatch(text.replace(/<(style|script)[^]*?<\/\1>/g, ""), /NaN|Infinity|undefined/);
      const { page, close } = await open(t, url, PHONE);
      for (const [selector, words] of Object.entries(shows))
        t.match(await page.locator(selector).first().textContent(), words);
      await page.locator("#code [data-step]").last().click();
      t.match(await textOf(page, "#chosen"), /type[^]*Equations[^]*Obligations/);
      for (const id of ["equations", "judgements"]) await page.locator(`#${id} > summary`).click();
      await close();
    });
  }
});
