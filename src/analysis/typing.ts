/** The paper's side of an analysis: GEN, and its index program in Maude. Each part is done when it is first needed. */
import { InputError } from "../base/errors.js";
import { type Deadline, OutOfTime, type Tools } from "../base/tools.js";
import type { CostModel } from "../core/cost.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import { infer } from "../dlpcf/inference/infer.js";
import { IndexSession, type Rewriting } from "../dlpcf/maude/session.js";
import { once } from "./once.js";
import type { Question } from "./question.js";

export interface Typing {
  inference(): Inference;
  /** Whether `inference` gives one. GEN may refuse a program with data, or take too long on it. */
  exists(): boolean;
  index(): IndexSession;
  rewriting(): Promise<Rewriting>;
}

/** Rewriting stops at the `early` deadline. */
export function typingOf({ program, hasData }: Question, model: CostModel, tools: Tools, early: Deadline): Typing {
  const inference = once(() => infer(program, model, hasData ? tools.deadline : undefined));
  const index = once(() => new IndexSession(inference(), tools.maude));
  const exists = (): boolean => {
    try {
      inference();
      return true;
    } catch (error) {
      if (hasData && (error instanceof InputError || error instanceof OutOfTime)) return false;
      throw error;
    }
  };
  return { inference, exists, index, rewriting: once(() => index().rewrite(early)) };
}
