-- Users' text files and scripts, read as people save them.
local core = require "vfd.core"
local errors = require "vfd.support.errors"

local files = {}

---@param path string
---@return string
function files.name(path)
  return path == "-" and "stdin" or path
end

--- Where `path` is, when it is written inside the file `from`.
---@param from string
---@param path string
---@return string
function files.beside(from, path)
  return path:sub(1, 1) == "/" and path or (from:match("^.*/") or "./") .. path
end

--- The extension, in lower case and without its dot.
---@param path string
---@return string
function files.extension(path)
  return (path:match("%.([^./]+)$") or ""):lower()
end

--- The name without its folder and extension.
---@param path string
---@return string
function files.stem(path)
  return (path:gsub("^.*/", ""):gsub("%.[^.]*$", ""))
end

--- Returns `path`, unless it is a pipe or the like: reading one could keep a sign waiting for ever.
---@param path string
---@return string
function files.regular(path)
  if core.is_special(path) then errors.fail("io", "%s is not a regular file", path) end
  return path
end

--- A text file as UTF-8 with plain line ends.
---@param path string
---@param encoding? string
---@param limit? integer
---@return string
function files.read_text(path, encoding, limit)
  local text = core.decode_text(core.read_file(path, limit), files.name(path), encoding)
  if text:find("\0", 1, true) then
    errors.fail("format", "%s is not a text file: it has zero bytes", files.name(path))
  end
  return text
end

--- Loads a script's bytes. One that is not UTF-8 may name its own encoding with `encoding = "..."`.
---@param bytes string
---@param path string
---@param encoding? string
---@return function
function files.chunk(bytes, path, encoding)
  if not encoding and not utf8.len(bytes) then encoding = bytes:match("encoding%s*=%s*[\"']([%w_-]+)[\"']") end
  -- Bytes that are no kind of text may be binary data in a string, which Lua takes as it is.
  local is_text, source = pcall(core.decode_text, bytes, files.name(path), encoding)
  if not is_text and encoding then error(source, 0) end
  local code = (is_text and source or bytes):gsub("^#[^\n]*", "")
  local chunk, message = load(code, "@" .. files.name(path), "t")
  if chunk then return chunk end
  if not is_text then error(source, 0) end
  if message:find("<\\226>", 1, true) then message = message .. " (a curly quote? Lua needs straight ones)" end
  if message:find("<\\194>", 1, true) then message = message .. " (a no-break space?)" end
  errors.fail("syntax", "%s", message:find(":%d+:") and message or files.name(path) .. ": " .. message)
end

---@param path string
---@param encoding? string
---@return function
function files.load(path, encoding)
  return files.chunk(core.read_file(path), path, encoding)
end

--- package.path with a script's own folder first, so that it can require its neighbours.
---@param script string
---@return string
function files.search_path(script)
  return ("%s;%s;%s"):format(files.beside(script, "?.lua"), files.beside(script, "?/init.lua"), package.path)
end

return files
