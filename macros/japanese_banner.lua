-- A Japanese banner for the GP1212A02A, in its own fonts and with its own scrolling.
-- vfdlua upload -m gp1212a02a --boot --run macros/japanese_banner.lua
local message = "いらっしゃいませ　本日のおすすめは焼きたてパンです"
local SPEED = 20 -- milliseconds a dot

display:clear():font_size(16):char_address(96, 0):text("営業中")
display:scrollbox_define(0, 24, 256, 32):scroll_text_setup(32, 1):scroll_text(0, message)
display:scroll_start("text", 1, SPEED)

-- One pass: across the box, and then the 32 dots of each character.
display:wait((256 + 32 * utf8.len(message)) * SPEED / 1000)
