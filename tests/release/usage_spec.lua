-- Every sub-command and flag is still there, and the exit statuses keep their meanings.
local h = require "release.helper"

local LINK = "--model --device --baud --parity --flow --timeout --reconnect --firmware --plain --strict "

local FLAGS = {
  [""] = LINK .. "--encoding -e -l -i --version",
  play = LINK .. "--encoding --check --log --at --for --stdin --control --mqtt --name --group --password-file --cafile --cert --key",
  send = LINK .. "--encoding --image --dither --invert",
  compile = "--model --output --format --list --slot --boot --sectors --optimise --encoding --firmware --plain --strict",
  upload = LINK .. "--run --dry-run --no-verify --force --slot --boot --sectors --optimise --encoding",
  erase = LINK .. "--dry-run --no-verify --force",
  render = "--model --output --format --scale --at --for --slot --encoding --hid --hex --binary --firmware --plain --strict",
  decode = "--model --output --hid --hex --binary",
  emulate = "--model --pty --output --baud --parity --scale",
  set = "--control",
  alert = "--control --seconds --priority",
  status = "--control --json",
  screenshot = "--control --format --scale",
  list = "",
  doctor = LINK,
  selftest = LINK .. "--seconds --report --destructive --force",
  help = "--model",
}

describe("release: the command line", function()
  for command, flags in pairs(FLAGS) do
    it(("offers the flags of `vfdlua %s`"):format(command), function()
      local help = h.ok("vfdlua %s --help", command)
      for flag in (flags .. " --help"):gmatch("%S+") do
        assert.matches("%s" .. flag:gsub("%-", "%%-") .. "[%s,]", help)
      end
    end)
  end

  it("prints its version and its help", function()
    assert.matches("%d+%.%d+%.%d+", h.ok "vfdlua --version")
    assert.equal(h.ok "vfdlua --version", h.ok "vfdlua -v")
    h.holds("compile", h.ok "vfdlua -h")
    h.holds("--check", h.ok "vfdlua help play")
    h.holds("window_define", h.ok "vfdlua help gu140x16g")
    h.holds("1F 58", h.ok "vfdlua help gu140x16g dimming")
  end)

  it("ends with 1 on failure, and 2 for wrong usage", function()
    assert.equal(1, h.status "vfdlua -e 'error(\"no\")'")
    assert.equal(1, h.status("vfdlua send -m m202md12ba -d %s Hi", h.path("absent")))
    assert.equal(1, h.status("vfdlua play --check %s", h.playlist '{ { text = "a", seconds = "long" } }'))
    assert.equal(2, h.status "vfdlua --no-such-flag")
    assert.equal(2, h.status "vfdlua compile")
  end)
end)
