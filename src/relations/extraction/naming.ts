import { present } from "../../base/errors.js";
import { apply, type Formula, substitute, variable } from "../../logic/formula.js";
import { mapBody } from "../body.js";
import { Names } from "../names.js";
import { type Call, COST, mapOrigin, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../system.js";
import type { Specialised } from "./specialise.js";

/** The simplified system with names after the source, given only now so that what is gone takes none. */
export function withSourceNames(system: RecurrenceSystem, raw: Specialised): RecurrenceSystem {
  const all = [...system.recurrences.values()];
  const isRecursion = ({ name }: Recurrence): boolean => raw.specialisationOf(name)?.isRecursion === true;
  const supply = new Names();
  const byRank = [...all.filter(isRecursion), ...all.filter((one) => !isRecursion(one)), system.entry];
  const names = new Map(
    byRank.map(({ name, origin }) => [name, supply.fresh(raw.specialisationOf(name)?.title ?? origin.name)]),
  );
  const rename = (recurrence: Recurrence): Recurrence => renamed(recurrence, raw, (name) => present(names.get(name)));
  const recurrences = new Map(all.map(rename).map((one) => [one.name, one]));
  return { ...system, recurrences, entry: rename(system.entry) };
}

function renamed(recurrence: Recurrence, raw: Specialised, calleeFor: (name: string) => string): Recurrence {
  const { name, parameters } = recurrence;
  const declared = raw.specialisationOf(name)?.parameters ?? parameters.map((id) => ({ id, name: id, role: "own" }));
  // A variable of the source that is no parameter keeps its name from those that are.
  const hinted = recurrenceNamed(raw.system, name).origin.subject?.variables ?? [];
  const supply = new Names([...hinted].flatMap(([word, value]) => (value.kind === "variable" ? [] : [word])));
  // The source's own parameters choose first, even those that are gone.
  const own = declared.filter(({ role }) => role === "own");
  const byRank = new Set([...own, ...declared.filter(({ id }) => parameters.includes(id)), ...declared]);
  const names = new Map([...byRank].map((parameter) => [parameter.id, supply.fresh(parameter.name)]));
  const nameFor = (id: string): string => present(names.get(id), `the variable ${id}`);
  const values = new Map([...names].map(([id, word]) => [id, variable(word)]));

  const call = ({ callee, binds, ...rest }: Call): Call => {
    const bound = binds.map((id, at) => {
      const word = supply.fresh(at === COST ? "c" : "r");
      values.set(id, variable(word));
      return word;
    });
    return { ...rest, callee: calleeFor(callee), binds: bound };
  };
  const origin = mapOrigin(recurrence.origin, (formula) => substitute(formula, values));
  const eliminated = new Map([...(origin.eliminated ?? [])].map(([id, value]) => [nameFor(id), value]));
  const outputs = new Names();
  return {
    name: calleeFor(name),
    parameters: parameters.map(nameFor),
    outputs: recurrence.outputs.map((output) => outputs.fresh(output)),
    body: mapBody(recurrence.body, call, (formula) => substitute(asNatural(formula), values)),
    origin: { ...origin, eliminated },
  };
}

/** Only a cost is a difference, when a stage that was paid earlier is taken off it. It never goes below 0. */
function asNatural(formula: Formula): Formula {
  return formula.kind === "apply" && formula.operator === "-" ? apply("monus", ...formula.args) : formula;
}
