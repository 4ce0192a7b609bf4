-- For Neovim 0.11 or later: add these lines to init.lua.
vim.filetype.add({ extension = { pcf = "pcf", raml = "ocaml" } })
vim.lsp.config("pcf_maude", { cmd = { "pcf-maude", "lsp" }, filetypes = { "ocaml", "pcf" } })
vim.lsp.enable("pcf_maude")
vim.lsp.inlay_hint.enable()
