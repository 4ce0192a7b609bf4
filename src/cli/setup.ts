import { harmless } from "../output/report/style.js";
import { checkMaude, findProgram, install, installCommands } from "../system/install.js";
import { maudeBinary } from "../system/maude.js";
import type { Arguments } from "./arguments.js";
import { print } from "./terminal.js";

export async function setup(args: Arguments): Promise<number> {
  args.allowOperands(0);
  const binary = maudeBinary(args.text("maude"));
  // A binary that the user names is only checked: a package would not put it there.
  if (binary === "maude" && findProgram(binary) === null) {
    const commands = installCommands();
    print(
      `Maude is missing. To install it, this will run:\n${commands.map((words) => `  ${words.join(" ")}\n`).join("")}`,
    );
    install(commands);
  }
  const version = await checkMaude(binary);
  print(`${harmless(`Maude ${version} works (${findProgram(binary) ?? binary}).`)}\n`);
  return 0;
}
