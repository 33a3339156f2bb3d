-- What neither the datasheet nor a known driver settles, each with an experiment that would.

---@type vfd.Question[]
return {
  {
    topic = "The layout of the scroll command's mode byte",
    assumed = "scroll takes it raw, and marquees are moved by the host. "
      .. "The emulator reads bit 0 as the row and bit 1 as the direction.",
    run = function(d)
      for _, mode in ipairs { 0, 1, 2, 3, 0x10, 0x80 } do
        d:clear():scroll(mode, 0.1, ("mode %d "):format(mode)):wait(3)
      end
    end,
    question = "For each mode that showed: which row, and which way?",
  },
  {
    topic = "The doubtful cells of the character table",
    assumed = "No text is mapped to them.",
    run = function(d) d:raw("\x83\x8B\x92\x93\x96\x9B\x9C\x9F\xEC\xED\xF4") end,
    question = "What are the 11 characters?",
  },
}
