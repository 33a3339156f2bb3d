-- Puts back, at the start of a boot macro, the settings that the pass before may have left.

-- Each row's calls are sent if the script uses any command in `after`. An `early` setting is left alone if
-- the script sets it before anything shows.
local UNDO = {
  { after = { "dimming", "brightness" }, early = true, { "dimming", 5 } },
  { after = { "power" }, early = true, { "power", true } },
  { after = { "blink_period" }, early = true, { "blink_period", 1 } },
  { after = { "scroll_start" }, { "scroll_stop" } },
  { after = { "clock_show" }, { "clock_hide" } },
  { after = { "textbox_select" }, { "textbox_select", 0 } },
  { after = { "font_size" }, { "font_size", 8 } },
  { after = { "char_style" }, { "char_style", "normal" } },
  { after = { "text", "char_address" }, { "char_address", 0, 0 } },
  { after = { "bmpbox_style" }, { "bmpbox_select", 1 }, { "bmpbox_style", "normal" } },
  { after = { "bmpbox_style" }, { "bmpbox_select", 2 }, { "bmpbox_style", "normal" } },
  { after = { "bmpbox_style" }, { "bmpbox_select", 3 }, { "bmpbox_style", "normal" } },
  { after = { "bmpbox_select" }, { "bmpbox_select", 0 } },
}

---@param display vfd.Display
---@param events vfd.Event[]
return function(display, events)
  local first_used = {}
  for _, event in ipairs(events) do
    local command = event.holds or event.name
    first_used[command] = first_used[command] or event.at
  end
  for _, undo in ipairs(UNDO) do
    local at = math.huge
    for _, command in ipairs(undo.after) do
      at = math.min(at, first_used[command] or math.huge)
    end
    if at < math.huge and not (undo.early and at == 0) then
      for _, call in ipairs(undo) do
        local method = call[1]
        display[method](display, table.unpack(call, 2))
      end
    end
  end
end
