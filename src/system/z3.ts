import { fileURLToPath } from "node:url";
import { ToolError } from "../base/errors.js";
import { checkDeadline, type Deadline, type SmtSolver } from "../base/tools.js";
import { Child, ChildEnded } from "./child.js";
import { entryPoint, sourceLoader } from "./paths.js";
import { Queue } from "./queue.js";

/** What Z3 says when it has no model to show or has used up its allowance. Neither is a fault. */
const HARMLESS = /model is not available|resource limit|memory|canceled/;

/** Z3 in a process of its own, so that it can be killed at the deadline and costs nothing until it is used. */
export class Z3Process implements SmtSolver {
  private readonly queue = new Queue();
  private child: Child | null = null;

  run(script: string, deadline: Deadline): Promise<string> {
    return this.queue.run(async () => {
      checkDeadline(deadline);
      const child = (this.child ??= start());
      try {
        child.send(`${JSON.stringify(script)}\n`);
        // An answer is one JSON string. Any other line is a diagnostic of the WebAssembly runtime.
        const lines = await child.readUntil((line) => line.startsWith('"'), deadline);
        return withoutErrors(JSON.parse(lines.at(-1) ?? "") as string);
      } catch (error) {
        await this.close();
        if (!(error instanceof ChildEnded)) throw error;
        if (error.lines.some((line) => line.includes("could not allocate memory"))) {
          const advice =
            "It reserves over 2 GiB of address space and uses little of it: lift `ulimit -v` and `ulimit -d`.";
          throw new ToolError("z3", "Z3 could not start", advice);
        }
        const cause = error.lines.find((line) => /^\w*Error\b/.test(line)) ?? `status ${error.status}`;
        throw new ToolError("z3", `Z3 ended before it answered (${cause.slice(0, 300)})`);
      }
    });
  }

  async close(): Promise<void> {
    const child = this.child;
    this.child = null;
    await child?.stop();
  }
}

/** Z3 drops a command that it cannot read and goes on, so what it prints after an error answers another question. */
function withoutErrors(output: string): string {
  const error = output.split("\n").find((line) => line.startsWith("(error") && !HARMLESS.test(line));
  if (error !== undefined) throw new ToolError("z3", `Z3 refused a script: ${error.slice(0, 300)}`);
  return output;
}

function start(): Child {
  const loader = sourceLoader("tsx");
  const flags = loader === null ? [] : ["--import", loader];
  return new Child([process.execPath, ...flags, fileURLToPath(entryPoint("system/z3-server"))]);
}
