local phrases = require "vfd.signage.phrases"
local helper = require "support.helper"
local process = require "support.process"

describe("a note", function()
  it("tells of a name that no slide uses and of a closed slide, and is no failure", function()
    local list = process.file("list.lua", 'return { "{temp}", { text = "b", when = { value = "open" } } }')
    local socket = process.path("sign")
    local _ <close> = process.start(("vfdlua play %s -m m202md12ba -d emu --control %s"):format(list, socket))
    process.await("the socket", function() return process.run("vfdlua status --control " .. socket) == 0 end)
    local function notes(command)
      local status, out, err = process.run(("VFD_CONTROL=%s vfdlua %s"):format(socket, command))
      assert.same({ 0, "" }, { status, out })
      return err
    end
    helper.holds('no slide uses a value named "tmep" (did you mean "temp"?)', notes "set tmep 3")
    helper.holds("slide 2 is outside its window", notes "control slide 2")
    for _, command in ipairs { "set temp 3", "control slide 1", "control next", "set open 1", "control slide 2" } do
      assert.equal("", notes(command), command)
    end
  end)

  it("says that days are named in English", function()
    helper.holds("named in English", select(2, phrases.days("Di-Do", {})))
  end)
end)
