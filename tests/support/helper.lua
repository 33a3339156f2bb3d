-- What the specs share.
local vfd = require "vfd"
local assert = require "luassert"

local helper = {
  models = { "gp1212a02a", "m202md12ba", "gu126x32f", "gu140x16g" },
  graphic = { "gp1212a02a", "gu126x32f", "gu140x16g" },
}

--- "1B 4A AA*3" as bytes.
function helper.bytes(hex)
  return (hex:gsub("%s*(%x%x)%*?(%d*)%s*", function(pair, times) return string.char(tonumber(pair, 16)):rep(tonumber(times) or 1) end))
end

function helper.hex(bytes)
  return (bytes:gsub(".", function(byte) return (" %02X"):format(byte:byte()) end):sub(2))
end

--- An emulated display in virtual time, and a function that takes the bytes sent since it was last called.
function helper.open(model, options)
  options = options or {}
  options.clock = "virtual"
  local d, sent = assert(vfd.open(model, "emu", options)), {}
  d:listen("tap", function(bytes, received) sent[#sent + 1] = not received and bytes or nil end)
  return d, function()
    local all = table.concat(sent)
    sent = {}
    return all
  end
end

--- Bare emulators: one for each reading of the model's open questions that `assume` leaves, and for some mixes.
--- Each entry has `module`, and a `name` for messages.
function helper.possible_modules(model, assume, mixes)
  local list = {}
  for i, names in ipairs(require "vfd.support.readings".possible(model, assume, mixes)) do
    list[i] = { module = vfd.emulator(model, { assume = names }), name = "under {" .. table.concat(names, ",") .. "}" }
  end
  return list
end

--- A bare emulator that has had these bytes, written in hex with "quoted" text.
function helper.fed(model, source)
  local module = vfd.emulator(model)
  helper.feed(module, source)
  return module
end

function helper.feed(module, source)
  return module:feed(helper.bytes((source:gsub('"(.-)"', function(text) return " " .. helper.hex(text) .. " " end))))
end

--- Asserts that `f` raises an error object with this code, whose text holds `words`.
function helper.raises(code, words, f, ...)
  local ok, err = pcall(f, ...)
  assert.is_false(ok, "no error; expected " .. words)
  assert.truthy(tostring(err):find(words, 1, true), ("%q is not in: %s"):format(words, err))
  assert.equal(code, err.code)
  return err
end

function helper.holds(words, text)
  assert.truthy(text:find(words, 1, true), ("%q is not in: %s"):format(words, text:sub(1, 2000)))
end

--- "x y w h" around the lit dots.
function helper.ink(module)
  return table.concat({ (module.screen and module:screen() or module):bounds() }, " ")
end

--- Part of a canvas, as rows with spaces between.
function helper.rows(canvas, ...)
  return (tostring(canvas:copy(...)):gsub("\n$", ""):gsub("\n", " "))
end

function helper.count_lit(canvas)
  return select(2, tostring(canvas):gsub("#", ""))
end

function helper.names(model, bytes)
  local names = {}
  for i, entry in ipairs(vfd.decode(model, bytes)) do
    names[i] = entry.name
  end
  return table.concat(names, " ")
end

function helper.noise(size)
  local bytes = {}
  for i = 1, size do
    bytes[i] = string.char(math.random(0, 255))
  end
  return table.concat(bytes)
end

local function pick(list)
  return list[math.random(#list)]
end
helper.pick = pick

local function random_value(param)
  if param.choices then return pick(param.choices) end
  if param.type == "boolean" then return math.random(2) == 1 end
  if param.type == "seconds" then return math.random(param.min, math.min(param.max, 30)) / param.step end
  if param.type == "data" then return helper.noise(math.random(param.min, math.min(param.max, param.min + 31))) end
  if param.type == "glyphs" then return helper.noise(pick { 5, 7 }) end
  if param.type ~= "integer" then return pick { "a", "Hello", "12:34 ", "`x`", "ｱｲ", "é" } end
  local most = pick { param.max, math.min(param.max, param.min + 40), math.min(param.max, param.min + 255) }
  return math.random(param.min // param.step, most // param.step) * param.step
end

--- Valid random arguments for a command, or nil if none were hit on.
function helper.random_args(model, name)
  local params = vfd.models[model].commands[name].params
  for _ = 1, 3000 do
    local args, fields = {}, nil
    for i, param in ipairs(params) do
      fields = param.in_table and (fields or {})
      if fields then
        fields[param.name] = random_value(param)
      else
        args[i] = random_value(param)
      end
    end
    args[#args + 1] = fields or nil
    if name == "glyph_define" and #args == 3 then
      local w, h = args[1]:match("(%d+)x(%d+)")
      args[2], args[3] = w == h and 0x8940 + math.random(60) or math.random(32, 126), helper.noise(w * h // 8)
    end
    if pcall(vfd.encode, model, name, table.unpack(args)) then return args end
  end
end

--- The names of a model's commands that pass `test`, in order.
function helper.commands(model, test)
  local names = {}
  for name, command in pairs(vfd.models[model].commands) do
    names[#names + 1] = test(command) and name or nil
  end
  table.sort(names)
  return names
end

--- The next frame of a random sequence: shapes, text, shifts, noise, and frames seen before.
function helper.random_frame(frames, w, h)
  local c, r = (frames[#frames] or vfd.canvas(w, h)):copy(), math.random
  pick {
    function() c = (#frames > 0 and pick(frames) or c):copy() end,
    function() c = (frames[#frames - 2] or c):copy() end,
    function() c:rect(r(-9, w), r(-9, h), r(w), r(h), { fill = r(2) == 1, pen = pick { "set", "clear", "xor" } }) end,
    function() c:text(r(0, w), r(-4, h), r(1000), { size = pick { 8, 16 }, pen = "overwrite" }) end,
    function() c:clear(8, 0, 12, 16):text(8, 0, r(0, 3), { size = 16 }) end,
    function() c:set(r(0, w), r(0, h), r(2) == 1) end,
    function() c:scroll(r(-3, 3)):line(r(w), 0, r(w), h) end,
    function()
      frames.band = r(8) > 1 and frames.band or { r(0, 40), r(0, h // 8 - 1) * 8, r(60, w), r(2) * 8, pick { -2, -1, 1, 5 } }
      c:clip(table.unpack(frames.band, 1, 4)):scroll(frames.band[5]):line(frames.band[1], 0, frames.band[1], r(h)):clip()
    end,
    function() c:blit(vfd.canvas(40, 16, helper.noise(80)), r(-20, w), r(-8, h)) end,
    function() c = r(3) == 1 and vfd.canvas(w, h, helper.noise(w * h // 8)) or r(3) == 1 and vfd.canvas(w, h) or c end,
  }()
  frames[#frames + 1] = c
  return c
end

return helper
