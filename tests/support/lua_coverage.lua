-- Usage: lua lua_coverage.lua PERCENT FOLDER FILE... Compares the lines that ran with those that have code.
local ran, total, covered = {}, 0, 0
for line in io.popen(("find '%s' -type f -exec cat {} +"):format(arg[2])):lines() do
  ran[line] = true
end

for _, path in ipairs { table.unpack(arg, 3) } do
  local lines, count, hit = {}, 0, 0
  for number, code in io.popen("luac5.4 -p -l " .. path):read("a"):gmatch("\n\t%d+\t%[(%d+)%]\t(%u+)") do
    -- The return that ends each function and a vararg's prologue belong to no statement.
    if not code:find("^RETURN") and code ~= "VARARGPREP" then lines[number] = true end
  end
  for number in pairs(lines) do
    count, hit = count + 1, hit + (ran[path .. ":" .. number] and 1 or 0)
  end
  print(("%-44s %4d %4d %3d%%"):format(path, count, hit, 100 * hit // count))
  total, covered = total + count, covered + hit
end
print(("%-44s %4d %4d %5.1f%%"):format("TOTAL", total, covered, 100 * covered / total))
os.exit(100 * covered >= arg[1] * total)
