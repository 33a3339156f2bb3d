-- The width in dots of a one-byte character in each of the GP1212A02A's fonts, by the font's height.

---@type table<integer, integer>
return { [8] = 6, [16] = 8, [24] = 12, [32] = 16 }
