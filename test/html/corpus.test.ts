import t from "tap";
import { analyze } from "../../src/analysis/analyze.js";
import { contentOf } from "../../src/output/html/content.js";
import { renderPage } from "../../src/output/html/page.js";
import { profileOf } from "../../src/analysis/profile/profile.js";
import { reportOf } from "../../src/output/report/report.js";
import { pageAssets } from "../../src/system/assets.js";
import { corpus } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { deadlineIn, withTools } from "../support/tools.js";

const tools = withTools(t);
const assets = { ...pageAssets(), script: "", styles: "" };
const sample = corpus.filter((_, position) => position % 3 === 1);
const programs = [...sample, ...samplePrograms(6, 6).map((source, at) => ({ name: `random ${at}`, source }))];

// Whatever is or is not proved in the time, the page is whole.
for (const [position, { name, source }] of programs.entries()) {
  const strategy = position % 3 === 2 ? "cbn" : "cbv";
  t.test(`${name} under ${strategy}`, async (t) => {
    const hurried = { ...tools, deadline: deadlineIn(500) };
    const analysis = await analyze(source, { strategy, bound: "50" }, hurried);
    const content = await contentOf(analysis, await profileOf(analysis, hurried), hurried);
    const page = renderPage(content, reportOf(analysis, { file: name }), [], assets);
    const body = page.slice(page.indexOf("<body>"));
    t.equal(/.{0,80}(NaN|Infinity|undefined|\[object).{0,80}/.exec(body)?.[0], undefined);
    t.equal(body.match(/<li id="obligation-/g)?.length ?? 0, analysis.obligations.length);
    t.ok(body.includes('data-step="') && body.includes('id="plots"'));
  });
}
