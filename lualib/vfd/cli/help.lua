-- vfdlua help.
local cli = require "vfd.cli"
local help = require "vfd.help"
local options = require "vfd.cli.options"

return {
  ---@param given table
  help = function(given)
    if #given == 0 and not given.model then return cli.write(cli.usage(cli.script)) end
    if #given == 1 and cli.find(given[1]) then return cli.write(cli.usage(cli.find(given[1]))) end
    given.model = given.model or table.remove(given, 1)
    local model = options.model_of(given)
    if #given == 0 then return cli.write(help.model(model), "\n") end
    local command = model.commands[given[1]]
    local text, hint = help.find(model, given[1])
    cli.write(command and help.command(model, command) or text or options.misuse("%s", hint), "\n")
  end,
}
