-- For each of the module's open questions, an experiment that would settle it.

---@type table<string, vfd.Experiment>
return {
  scroll_mode = {
    run = function(d) d:scroll(1, 0.2, "mode 1 "):wait(3) end,
    question = "Where does the text move, and which way?",
    answers = {
      scroll_row_in_bit_0 = "on the bottom row, to the left",
      scroll_row_in_bit_1 = "on the top row, to the right",
    },
  },
  doubtful_cells = {
    run = function(d) d:raw("\x83\x8B\x92\x93\x96\x9B\x9C\x9F\xEC\xED\xF4") end,
    question = "What are the 11 characters?",
  },
}
