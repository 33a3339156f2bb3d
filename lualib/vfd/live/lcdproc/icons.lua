-- The icons, by the protocol's names for them.

---@class vfd.LcdIcon
---@field text string for a character module
---@field dots string seven rows of five

---@type table<string, vfd.LcdIcon>
return {
  BLOCK_FILLED = { text = "█", dots = "##### ##### ##### ##### ##### ##### #####" },
  HEART_OPEN = { text = "-", dots = "..... .#.#. #.#.# #...# .#.#. ..#.. ....." },
  HEART_FILLED = { text = "#", dots = "..... .#.#. ##### ##### .###. ..#.. ....." },
  ARROW_UP = { text = "↑", dots = "..#.. .###. ##### ..#.. ..#.. ..#.. ..#.." },
  ARROW_DOWN = { text = "↓", dots = "..#.. ..#.. ..#.. ..#.. ##### .###. ..#.." },
  ARROW_LEFT = { text = "←", dots = "..... ..#.. .##.. ##### .##.. ..#.. ....." },
  ARROW_RIGHT = { text = "→", dots = "..... ..#.. ..##. ##### ..##. ..#.. ....." },
  CHECKBOX_OFF = { text = "N", dots = "..... ##### #...# #...# #...# ##### ....." },
  CHECKBOX_ON = { text = "Y", dots = "..... ##### ##### ##### ##### ##### ....." },
  CHECKBOX_GRAY = { text = "o", dots = "..... ##### #...# #.#.# #...# ##### ....." },
  SELECTOR_AT_LEFT = { text = ">", dots = "..... ##... .##.. ..##. .##.. ##... ....." },
  SELECTOR_AT_RIGHT = { text = "<", dots = "..... ...## ..##. .##.. ..##. ...## ....." },
  ELLIPSIS = { text = "_", dots = "..... ..... ..... ..... ..... ..... #.#.#" },
  STOP = { text = "[]", dots = "..... ##### ##### ##### ##### ##### ....." },
  PAUSE = { text = "||", dots = "..... ##.## ##.## ##.## ##.## ##.## ....." },
  PLAY = { text = ">", dots = ".#... .##.. .###. .#### .###. .##.. .#..." },
  PLAYR = { text = "<", dots = "...#. ..##. .###. ####. .###. ..##. ...#." },
  FF = { text = ">>", dots = "..... #..#. ##.## ##### ##.## #..#. ....." },
  FR = { text = "<<", dots = "..... .#..# ##.## ##### ##.## .#..# ....." },
  NEXT = { text = ">|", dots = "..... #...# ##..# ###.# ##..# #...# ....." },
  PREV = { text = "|<", dots = "..... #...# #..## #.### #..## #...# ....." },
  REC = { text = "()", dots = "..... .###. ##### ##### ##### .###. ....." },
}
