-- busted's output: each failure in full, then one line of counts. `make test` adds up its two runs
-- from the file that VFD_TALLY names.
return function()
  local busted, handler = require "busted", require "busted.outputHandlers.base"()
  busted.subscribe({ "suite", "end" }, function()
    for _, list in ipairs { handler.failures, handler.errors } do
      for _, failure in ipairs(list) do
        print(("FAILED: %s\n%s\n"):format(failure.name, tostring(failure.message):sub(1, 3000)))
      end
    end
    local passed, failed = handler.successesCount, handler.failuresCount + handler.errorsCount
    local tally = os.getenv("VFD_TALLY") and io.open(os.getenv("VFD_TALLY"), "a")
    if tally then tally:write(passed, " ", failed, "\n"):close() end
    print(("%s: %d passed, %d failed, %d skipped"):format(os.getenv("VFD_BUILD"):match("[^/]*$"), passed, failed, handler.pendingsCount))
    return nil, true
  end)
  return handler
end
