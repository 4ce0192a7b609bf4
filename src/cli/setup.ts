import { harmless } from "../output/report/style.js";
import { checkMaude, installForSystem, installForUser, requireApt, SYSTEM_COMMANDS } from "../system/install.js";
import { maudeBinary } from "../system/maude.js";
import { findProgram, userFolder } from "../system/programs.js";
import type { Arguments } from "./arguments.js";
import { print } from "./terminal.js";

export async function setup(args: Arguments): Promise<number> {
  args.allowOperands(0);
  const named = args.text("maude");
  // A binary that the user names is only checked: a package would not put it there.
  if (maudeBinary(named) === "maude" && findProgram("maude") === null) install(args.flag("user"));
  const binary = maudeBinary(named);
  const version = await checkMaude(binary);
  print(`${harmless(`Maude ${version} works (${findProgram(binary) ?? binary}).`)}\n`);
  return 0;
}

function install(forUser: boolean): void {
  requireApt();
  if (forUser || process.getuid?.() !== 0) {
    print(`Maude is missing. This will download its package and unpack it in ${harmless(userFolder())}.\n`);
    installForUser();
  } else {
    const lines = SYSTEM_COMMANDS.map((words) => `  ${words.join(" ")}\n`);
    print(`Maude is missing. To install it, this will run:\n${lines.join("")}`);
    installForSystem();
  }
}
