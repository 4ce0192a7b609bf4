/** The obligations and the reported formulas as theorems on the index program. */
import type { DecidedObligation } from "../../../analysis/analysis.js";
import { present } from "../../../base/errors.js";
import { statementOf } from "../../../proof/claims.js";
import { member } from "../../../proof/index/module.js";
import type { IndexProof } from "../../../proof/index/object.js";
import { any, type Index, operandsOf, symbol } from "../../../proof/index/term.js";
import type { Headline } from "../claims.js";
import { Contracts } from "../contracts.js";
import { type Relations, signsOf } from "../relations.js";
import { applyTo, type Identifiers, placeIn } from "../text.js";
import { ContractLemmas, contractOf } from "./contracts.js";
import { applied } from "./definitions.js";
import { IndexPrinter } from "./index-program.js";
import { implicationOf } from "./outputs.js";
import { conjunction, intros, projection, quantified } from "./syntax.js";
import type { Theorem } from "./theorem.js";

type Named = Headline & { readonly name: string };

/** The contracts, and then the theorems, which hold wherever `ends` says that the entry terminates. */
export function indexTheorems(
  proof: IndexProof,
  obligations: readonly DecidedObligation[],
  ends: Named,
  headlines: readonly Named[],
  { relations, identifiers, file }: { relations: Relations; identifiers: Identifiers; file: string },
): Theorem[] {
  const { entry } = relations;
  const { recurrence, parameters, outputs } = entry;
  const proved = headlines.filter(({ status }) => status === "proved");
  const contracts = new Contracts(proof);
  const lemmas = new ContractLemmas(contracts, relations);
  const indices = new IndexPrinter(proof.module, parameters);
  const premises = [...signsOf(recurrence.parameters), ...statementOf(ends.fact, recurrence).given];
  const hypotheses = premises.map((_, position) => `P${position}`);
  const { gives } = contracts.termsOf(proof.entry);
  const group = relations.groupOf(recurrence.name);
  const contract = [applied(contractOf(group), group, entry, "Run"), ...parameters, ...parameters.map(() => "eq_refl")];
  const opening = [
    ...intros([...parameters, ...hypotheses]),
    `destruct (${[ends.name, ...parameters, ...hypotheses].join(" ")}) as (${outputs.join(" & ")} & Run).`,
    `pose proof (${contract.join(" ")}) as All.`,
  ];
  const clause = (position: number): string => projection("All", position, gives.length + 1);
  const given = (name: string): string => clause(gives.findIndex(({ index }) => index.text === symbol(name).text));
  const theorem = (wish: string, remark: string, conclusion: string, tactics: readonly string[]): Theorem => ({
    name: identifiers.fresh(wish),
    keyword: "Theorem",
    remark,
    statement: quantified("forall", parameters, [...premises.map(entry.print.condition), conclusion].join(" -> ")),
    proof: [...opening, ...tactics],
  });

  const values = ["weight", "result"].map((name, output) => `${indices.index(symbol(name))} ${outputs[output]}`);
  return [
    ...relations.groups.map((one) => lemmas.lemmaFor(one)),
    ...obligations.map(({ obligation: { id, span }, statement }) => {
      const [sum] = operandsOf(present(proof.module.step(symbol(id))), "defined");
      const { claim, tactics } = claimOf(present(sum), indices, 1);
      return theorem(`obligation_${id}`, `${id}, at ${placeIn(file, span)}: ${statement}`, claim, [
        `destruct (${given(id)}) as (? & _ & H & _). revert H. ${tactics.join(" ")}`,
      ]);
    }),
    ...proved
      .filter(({ fact }) => fact.claim.kind !== "terminates")
      .map(({ name, role, fact, remark }) =>
        theorem(
          `index_${role}`,
          remark,
          quantified("exists", outputs, conjunction([...values, implicationOf(fact, entry)])),
          [
            `exists ${outputs.join(", ")}.`,
            `exact (conj (${clause(gives.length)}) (conj (${given("result")}) (${[name, ...parameters, ...outputs].join(" ")} Run))).`,
          ],
        ),
      ),
  ];
}

/** What it means that an obligation's sum is defined, and the tactics that show the one from the other. */
function claimOf(sum: Index, indices: IndexPrinter, depth: number): { claim: string; tactics: string[] } {
  const within = (
    head: string,
    subject: Index,
    lemma: string,
    inner: Index,
    path?: Index,
  ): ReturnType<typeof claimOf> => {
    const { claim, tactics } = claimOf(inner, indices, path === undefined ? depth : depth + 1);
    const name = path && indices.index(path);
    return {
      claim: applyTo(head, indices.index(subject), name === undefined ? claim : `fun ${name} => ${claim}`),
      tactics: [`apply ${lemma}.`, ...intros(name === undefined ? [] : [name]), ...tactics],
    };
  };
  const [range, family] = operandsOf(sum, "sum");
  if (range !== undefined && family?.kind === "symbol" && !indices.isSymbol(family.name)) {
    const path = any(`${depth}`);
    return within("Throughout", range, "Sum_throughout", present(indices.module.step(member(family, path))), path);
  }
  const [test, zero, nonzero] = operandsOf(sum, "ifz");
  if (test !== undefined && zero !== undefined && nonzero !== undefined)
    return zero.kind === "literal"
      ? within("IfNonzero", test, "Ifz_if_nonzero", nonzero)
      : within("IfZero", test, "Ifz_if_zero", zero);
  const [counted] = operandsOf(sum, "count");
  return {
    claim: applyTo("Defined", indices.index(counted ?? sum)),
    tactics: [counted === undefined ? "exact (fun H => H)." : "apply Count_defined."],
  };
}
