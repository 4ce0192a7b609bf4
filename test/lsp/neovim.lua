-- Run by neovim.test.ts, after the documented set-up. It edits a file, and prints what Neovim shows as JSON.
local function labels()
  return vim.tbl_map(function(hint) return hint.inlay_hint.label end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
end

local function await(condition)
  vim.wait(120000, condition, 20)
end

vim.cmd.edit(arg[1])
await(function() return table.concat(labels()) == "O(n)O(n^2)" and #vim.diagnostic.get(0) > 0 end)
local seen = { opened = labels() }

-- Neovim counts bytes, so these are cut right only if the server's positions are.
local hint = vim.lsp.inlay_hint.get({ bufnr = 0 })[1].inlay_hint.position
seen.beforeHint = vim.api.nvim_buf_get_text(0, hint.line, 0, hint.line, hint.character, {})[1]
local problem = vim.diagnostic.get(0)[1]
seen.underlined = vim.api.nvim_buf_get_text(0, problem.lnum, problem.col, problem.end_lnum, problem.end_col, {})[1]

vim.fn.search("pairs")
local replies = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 120000)
seen.hover = select(2, next(replies)).result.contents.value

vim.cmd([[%s/length rest + pairs/1 + pairs/]])
await(function() return table.concat(labels()) == "O(n)O(n)" end)
seen.edited = labels()

io.stdout:write(vim.json.encode(seen))
vim.cmd("quitall!")
