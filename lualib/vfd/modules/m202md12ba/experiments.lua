-- For each of the module's open questions, an experiment that would settle it.

---@type table<string, vfd.Experiment>
return {
  scroll_mode = {
    run = function(d)
      for _, mode in ipairs { 0, 1, 2, 3, 0x10, 0x80 } do
        d:clear():scroll(mode, 0.1, ("mode %d "):format(mode)):wait(3)
      end
    end,
    question = "For each mode that showed: which row, and which way?",
  },
  doubtful_cells = {
    run = function(d) d:raw("\x83\x8B\x92\x93\x96\x9B\x9C\x9F\xEC\xED\xF4") end,
    question = "What are the 11 characters?",
  },
}
