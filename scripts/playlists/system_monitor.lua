-- This computer's load, memory and temperature.
local function number_in(path, pattern)
  local file <close> = assert(io.open(path))
  return tonumber(file:read("a"):match(pattern))
end

local loads = {}

local function read_load()
  loads[#loads + 1] = number_in("/proc/loadavg", "%S+")
  if #loads > 60 then table.remove(loads, 1) end
  return loads[#loads]
end

local function read_memory()
  local free = number_in("/proc/meminfo", "MemAvailable:%s*(%d+)")
  return 100 - 100 * free / number_in("/proc/meminfo", "MemTotal:%s*(%d+)")
end

local function draw_loads(canvas)
  canvas:sparkline(0, 0, canvas.width, canvas.height, loads, { min = 0, max = math.max(1, table.unpack(loads)) })
end

return {
  {
    zones = {
      { text = "RAM {memory}%", w = "50%", h = "50%", align = "left" },
      { bar = "{memory}", x = "50%", h = "50%" },
      { text = "CPU {temp}°C", w = "50%", y = "50%", align = "left" },
      { bar = "{temp}", min = 20, max = 100, x = "50%", y = "50%" },
    },
    seconds = 8,
  },
  { zones = { { text = "Load {load}", w = "35%" }, { draw = draw_loads, fps = 1, x = "35%" } }, alt = "Load {load}" },
  values = {
    load = { read = read_load, every = 2, format = "%.2f" },
    memory = { read = read_memory, format = "%d" },
    temp = { file = "/sys/class/thermal/thermal_zone0/temp", scale = 0.001, format = "%d", stale = 30, default = "--" },
  },
}
