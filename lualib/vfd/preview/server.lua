-- The preview's HTTP: who may ask, and what each path gives. No path names a file on disk.
local host = require "vfd.host"
local errors = require "vfd.support.errors"
local downloads = require "vfd.preview.downloads"
local orders = require "vfd.preview.orders"

---@class vfd.Request
---@field id integer
---@field method string
---@field path string
---@field headers table<string, string>
---@field query table<string, string>
---@field body? string nil if it was too large

---@class vfd.PreviewServer
---@field http userdata
---@field fd integer
---@field token string
---@field url string
---@field waiting {request: vfd.Request, since: number, limit: number}[] pages that have seen all there is
local Server = {}
Server.__index = Server

local server = {}

local TOKEN_BYTES = 16
local MOST_BODY = 65536 -- bytes, as in the longest live value
local LONGEST_WAIT = 10 -- seconds; then a page is told that nothing is new
local OK, BAD_REQUEST, FORBIDDEN, NOT_FOUND, WRONG_METHOD, TOO_LARGE = 200, 400, 403, 404, 405, 413
local REDIRECT = 307 -- which keeps the method, and is not remembered
local LOOPBACK_NAMES = { ["127.0.0.1"] = true, localhost = true }
local TYPES = {
  html = "text/html; charset=utf-8",
  css = "text/css; charset=utf-8",
  js = "text/javascript; charset=utf-8",
  txt = "text/plain; charset=utf-8",
  svg = "image/svg+xml",
  json = "application/json",
  png = "image/png",
  gif = "image/gif",
}
local POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
  .. "require-trusted-types-for 'script'"

---@return string
local function new_token()
  local source <close>, reason = io.open("/dev/urandom", "rb")
  if not source then errors.fail("io", "cannot make a token: %s", reason) end
  return ("%02x"):rep(TOKEN_BYTES):format(source:read(TOKEN_BYTES):byte(1, -1))
end

---@param port integer 0 for any that is free
---@return vfd.PreviewServer
function server.listen(port)
  local http, fd, taken = host.http(port, MOST_BODY)
  if not http and fd:find("libmicrohttpd") then errors.fail("unsupported", "%s", fd) end
  if not http then errors.fail("io", "cannot listen on port %d: %s; leave out --port for a free one", port, fd) end
  local self = { http = http, fd = fd, port = taken, token = new_token(), waiting = {} }
  self.url = ("http://127.0.0.1:%d/%s/"):format(taken, self.token)
  return setmetatable(self, Server)
end

function Server:__close()
  local _ <close> = self.http
end

---@param request vfd.Request
---@param status integer
---@param body string
---@param extension? string
---@param location? string
function Server:answer(request, status, body, extension, location)
  self.http:answer(request.id, status, {
    ["Location"] = location,
    ["Content-Type"] = TYPES[extension or "txt"],
    ["Content-Security-Policy"] = POLICY,
    ["Cache-Control"] = "no-store",
    ["Referrer-Policy"] = "same-origin",
    ["X-Content-Type-Options"] = "nosniff",
  }, body)
end

---@param request vfd.Request
---@param wanted string in lower case
---@return string?
local function header(request, wanted)
  for name, value in pairs(request.headers) do
    if name:lower() == wanted then return value:lower() end
  end
end

--- It takes as long whichever character differs.
---@param given string
---@param token string
---@return boolean
local function is_token(given, token)
  local difference = #given ~ #token
  for i = 1, #token do
    difference = difference | (token:byte(i) ~ (given:byte(i) or 0))
  end
  return difference == 0
end

--- Why a request may not be answered. Another site's page has the wrong Origin or, if that site's name has been
--- pointed at this computer, the wrong Host.
---@param request vfd.Request
---@return string?
function Server:refusal(request)
  local asked, origin = header(request, "host") or "", header(request, "origin")
  local name, port = asked:match("^([^:]*):?(%d*)$")
  if not LOOPBACK_NAMES[name] or (tonumber(port) or 80) ~= self.port then
    return ("the Host must be 127.0.0.1:%d or localhost:%d"):format(self.port, self.port)
  end
  if origin and origin ~= "http://" .. asked then return "the request comes from another site's page" end
  if not is_token(request.path:match("^/([^/]*)") or "", self.token) then
    return "open the whole address that vfdlua preview printed"
  end
end

--- Answers with what a function returns, or with why it raised.
---@param request vfd.Request
---@param extension string
---@param work fun(...): string?
---@param ... any
function Server:try(request, extension, work, ...)
  local ok, result = pcall(work, ...)
  if ok then return self:answer(request, OK, result or "", extension) end
  if not errors.is(result) then error(result, 0) end
  self:answer(request, BAD_REQUEST, result.message)
end

---@param request vfd.Request
---@param session vfd.Session
function Server:route(request, session)
  local refusal = self:refusal(request)
  if refusal then return self:answer(request, FORBIDDEN, refusal) end
  local name = request.path:match("^/[^/]*/(.*)$")
  if not name then return self:answer(request, REDIRECT, "", "txt", request.path .. "/") end
  if name == "" then name = "index.html" end
  local stem, extension = name:match("^(.*)%.(%a+)$")
  local order = orders[name]
  local method = order and "POST" or "GET"
  if request.method ~= method then
    self:answer(request, WRONG_METHOD, "the method must be " .. method)
  elseif not request.body then
    self:answer(request, TOO_LARGE, ("the text must be at most %d bytes"):format(MOST_BODY))
  elseif order then
    self:try(request, "txt", order, session, request.body, request.query)
    session:post_status()
  elseif name == "state" then
    local since = tonumber(request.query.since or "") or 0
    table.insert(self.waiting, { request = request, since = since, limit = session.events:now() + LONGEST_WAIT })
  elseif downloads[extension] and session.panes[stem] then
    self:try(request, extension, downloads[extension], session.panes[stem])
  elseif host.page_file(name) then
    self:answer(request, OK, host.page_file(name), extension)
  else
    self:answer(request, NOT_FOUND, "the preview has no such page")
  end
end

---@param session vfd.Session
function Server:tell_news(session)
  local still_waiting = {}
  for _, page in ipairs(self.waiting) do
    if session.board.version > page.since or session.events:now() >= page.limit then
      self:answer(page.request, OK, session.board:since(page.since), "json")
    else
      table.insert(still_waiting, page)
    end
  end
  self.waiting = still_waiting
end

--- Serves a session until SIGTERM, SIGHUP or Ctrl-C.
---@param session vfd.Session
function Server:serve(session)
  local events, running = session.events, true
  events:read(host.signal_pipe(), function() running = false end)
  events:watch(self.fd, function() self.http:run() end)
  while running do
    for request in self.http.take, self.http do
      self:route(request, session)
    end
    local wake = session:attend()
    self:tell_news(session)
    local patience = self.http:run() or math.huge
    events:wait(math.min(wake, events:now() + patience))
  end
end

return server
