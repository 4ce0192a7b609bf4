// Starts `pcf-maude lsp` for OCaml and PCF files, and has it show each function's cost as a code lens.
/* global require, exports */
/* eslint-disable @typescript-eslint/no-require-imports */
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("pcf-maude");
  const server = {
    command: settings.get("command"),
    args: ["lsp", "--show", "lenses", "--metric", settings.get("metric")],
  };
  const documentSelector = ["file", "untitled"].flatMap((scheme) =>
    ["ocaml", "pcf"].map((language) => ({ scheme, language })),
  );
  client = new LanguageClient("pcf-maude", "pcf-maude", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
