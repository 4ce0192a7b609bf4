import { sampleValue } from "../../core/value.js";
import type { Inference } from "../inference/derivation.js";
import type { IndexSymbol } from "../inference/index-term.js";
import { ANY_NODE, closedForms, type Established } from "./lemmas.js";
import { prefix, printTerm } from "./module.js";
import { unknown } from "./program.js";
import { fitsRewriting } from "./size.js";
import { Vocabulary } from "./vocabulary.js";

/** What to tell a person who has loaded the file of `emitMaude`. */
export interface MaudeGuide {
  readonly symbols: readonly { readonly usage: string; readonly meaning: string }[];
  readonly commands: readonly { readonly command: string; readonly purpose: string }[];
}

const MAX_FORESTS = 6;

export function maudeGuide(inference: Inference, lemmas?: Established): MaudeGuide {
  const { program, forests, obligations } = inference;
  const words = new Vocabulary(program);
  const reduce = (name: string, args: readonly string[], wrapper?: string): string => {
    const term = prefix(name, ...args.map((argument) => prefix(argument)));
    return `red ${printTerm(wrapper === undefined ? term : prefix(wrapper, term))} .`;
  };
  const sample = program.inputTypes.map((type, position) =>
    printTerm(words.data.value(sampleValue(type, 3 + position) ?? 0n)),
  );
  const describe = ({ name, parameters, meaning }: IndexSymbol): MaudeGuide["symbols"][number] => ({
    usage: printTerm(words.at(name, parameters)),
    meaning,
  });

  const answers = program.result === null ? [program.weight] : [program.result, program.weight];
  const nodes = forests.slice(0, MAX_FORESTS).map((forest) => forest.nodes);
  const forms = lemmas === undefined ? [] : closedForms(program, lemmas);
  const symbols = [
    ...[...answers, ...nodes].map(describe),
    ...forms.map(({ name, meaning }) => ({ usage: printTerm(words.at(name)), meaning })),
  ];

  const commands = answers.map(({ name, meaning }) => ({ command: reduce(name, sample), purpose: meaning }));
  const outermost = nodes.find(({ domain }) => domain === null);
  if (outermost !== undefined)
    commands.push({
      command: reduce(outermost.name, sample, "count"),
      purpose: `the number of ${outermost.meaning.replace(/^the /, "")}`,
    });
  const position = Math.max(
    obligations.findIndex(({ kind }) => kind === "finite"),
    0,
  );
  const id = obligations[position]?.id;
  if (id !== undefined)
    commands.push({ command: reduce(id, sample), purpose: `whether the obligation ${id} holds there` });
  if (lemmas === undefined) return { symbols, commands };

  commands.push({
    command: reduce("verdict", [`${position + 1}`]),
    purpose: `what ${id} follows from, given the stated lemmas`,
  });
  const form = forms.at(-1);
  if (form !== undefined) commands.push({ command: reduce(form.name, sample), purpose: form.meaning });
  const [lemma] = lemmas.equations ?? [];
  if (lemma?.left.kind === "prefix") {
    const args = lemma.left.args.map((_, each) => prefix(each < sample.length ? unknown(each) : ANY_NODE));
    commands.push({
      command: `red in ${words.module}-PROVED : ${printTerm(prefix(lemma.symbol, ...args))} .`,
      purpose: `with the lemmas as equations, here ${lemma.id}`,
    });
  }
  if (!program.usesData && forests.length === 0 && sample.length > 0 && fitsRewriting([program.weight]).size > 0) {
    commands.push({
      command: reduce(
        "weight",
        sample.map((_, each) => unknown(each)),
        "split",
      ),
      purpose: "the weight at unknown inputs",
    });
  }
  return { symbols, commands };
}
