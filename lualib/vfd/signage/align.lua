-- Where something goes in an area that has room to spare.
local align = {}

---@param word string? a slide's `align` or `valign`; the middle if it has none
---@param spare integer
---@return integer
function align.offset(word, spare)
  if word == "left" or word == "top" then return 0 end
  if word == "right" or word == "bottom" then return spare end
  return spare // 2
end

return align
