-- This computer's load, memory and temperature.
local function number_in(path, pattern)
  local file <close> = assert(io.open(path))
  return tonumber(file:read("a"):match(pattern))
end

local loads = {}

return {
  { zones = { { text = "Load {load}" }, { text = "{free} MB  {temp} °C" } }, seconds = 8 },
  {
    draw = function(canvas)
      canvas:text(0, 0, "Load")
      canvas:sparkline(
        30,
        0,
        canvas.width - 30,
        canvas.height,
        loads,
        { min = 0, max = 1 + math.max(0, table.unpack(loads)) }
      )
    end,
    fps = 1,
    alt = "Load {load}",
  },
  values = {
    load = {
      every = 2,
      format = "%.2f",
      read = function()
        loads[#loads + 1] = number_in("/proc/loadavg", "%S+")
        if #loads > 120 then table.remove(loads, 1) end
        return loads[#loads]
      end,
    },
    free = function() return number_in("/proc/meminfo", "MemAvailable:%s*(%d+)") // 1024 end,
    temp = {
      file = "/sys/class/thermal/thermal_zone0/temp",
      scale = 0.001,
      format = "%.0f",
      stale = 30,
      default = "--",
    },
  },
}
