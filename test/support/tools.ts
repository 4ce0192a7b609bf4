import type { Test } from "tap";
import type { Tools } from "../../src/base/tools.js";
import { Reasoners } from "../../src/system/reasoners.js";

export { deadlineIn } from "../../src/system/clock.js";

/** A real Maude and a real Z3 that end with the test. The deadline is generous, since no test is timed. */
export function withTools(t: Test, seconds = 500): Tools {
  const reasoners = new Reasoners();
  t.teardown(() => reasoners.close());
  return reasoners.tools(seconds * 1000);
}
