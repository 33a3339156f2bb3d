-- What Lua knows of each module beyond its command table. The build says which models there are, and
-- `vfd.modules.MODEL`, a file or a folder, returns a vfd.Module for each. It is loaded on first use.
-- Every field is optional: `return {}` is a module that draws, decodes and tests itself, and stores nothing.
local models = require "vfd.support.models"

---@class vfd.Module
---@field storage? vfd.Storage its macros or stored images; without this, a script compiles only to a stream
---@field marquee? vfd.Marquee its own scrolling; without this, the host sends every frame
---@field probe? vfd.Probe how `doctor` recognises it; without this, it is not looked for
---@field patterns? table<string, {looks: string?, draw: function?}> by name, what replaces a self-test pattern's fields
---@field experiments? table<string, vfd.Experiment> for `selftest --report`, by the name of a question in its C folder
---@field method_help? table<string, string> by name, its wording for display methods that concern it most
---@field option_help? table<string, string> the same for command-line options
---@field exclusive_mode? {enter: string, leave: string} two commands between which a display refuses raw bytes
---@field replay? vfd.Replay what a decoded script must mind, to draw what its capture did
---@field sent_unasked? table<string, boolean> commands that its planner sends by itself, though no macro may hold them
---@field clock_argument? table<string, integer> by command, the argument that defaults to now, if not the first

---@class vfd.Storage
---@field store fun(stored: vfd.Program, flash: table<integer, string>): vfd.Step[] the upload, with just
---  that flash; raises if the program does not suit the module
---@field erase fun(): vfd.Step[] what clears all that is stored
---@field run fun(display: vfd.Display, stored: vfd.Program, slot: integer?): number? starts it; for how many seconds
---@field stores fun(stored: vfd.Program): vfd.Store[] how full it leaves each
---@field describe fun(stored: vfd.Program, lines: string[]) adds its running time or the like to the lines on those
---@field vet? fun(stored: vfd.Program) raises at a line of the source if what was compiled must not be stored
---@field prepare? fun(display: vfd.Display, stored: vfd.Program, runs: boolean?): string? gives the module what a
---  stored program needs but cannot hold, and says so
---@field clocks? vfd.ClockFormat[] of its own clock, which `show_clock` starts
---@field show_clock? fun(display: vfd.Display, format: vfd.ClockFormat, area: table, slide: table): string? or why not
---@field longest_strip? fun(height: integer): integer columns of a picture that a macro can scroll in one pass
---@field boot_slot? integer which of its macros runs at power-up
---@field boot_repeats? boolean the boot macro starts again when it ends
---@field last_slot? integer it has macros that the host runs by number, from 1 to this
---@field last_sector? integer it has flash sectors for a macro's images, from 1 to this
---@field wait_command? string the command that waits inside a macro; without this, a macro cannot wait
---@field notice? string to give before erasing
---@field greet? fun(display: vfd.Display) asks for a reply, to see that the right module is there
---@field verify? fun(display: vfd.Display, steps: vfd.Step[]): string what was verified; it goes with `greet`
---@field unverified? string why nothing can be
---@field lock? fun(): vfd.Step[] what protects the storage from further writes
---@field unlocked? string to say when an upload leaves it unprotected
---@field abandon? fun(display: vfd.Display) leaves the module safe after a failure
---@field draw? fun(display: vfd.Display, image: vfd.StoredImage, x: integer, y: integer) shows a named image

---@alias vfd.ClockFormat {patterns: string[], name: string, length: integer} as os.date and as the module have it

---@class vfd.Step one command of an upload
---@field name string the display's method
---@field args any[] its arguments
---@field takes_force? boolean its one argument is the upload's `force`
---@field check? fun(display: vfd.Display): string? runs once it is sent; may raise, or give the verdict
---@field bytes? string what it sends; the program fills this in

---@class vfd.Replay
---@field power_up? string takes a module from the state that opening leaves to that of power-up
---@field opened? string the reverse
---@field entries fun(entries: vfd.Entry[], from_power_up: boolean): vfd.Entry[] for a display that was just opened

---@class vfd.Marquee
---@field speed fun(wanted: number): number its nearest speed, in dots a second
---@field plan fun(request: vfd.MarqueeRequest): vfd.StartMarquee?, number? also a pass's seconds; nil if it cannot
---@field stop fun(display: vfd.Display) ends the scrolling

--- A marquee in parts returns this one's seconds, and the next.
---@alias vfd.StartMarquee fun(display: vfd.Display): number?, vfd.StartMarquee?

---@class vfd.MarqueeRequest a line of text that is to cross the whole screen
---@field model vfd.Model
---@field text string
---@field own_size? integer of the module's own font, if the slide asks for that
---@field speed number one that `speed` gave
---@field height integer of the letters, in dots
---@field any_font boolean the slide asks for no font or size, so the module's own may do
---@field strip fun(height: integer): vfd.Canvas the text as a picture, that high unless the slide has a size

---@class vfd.Probe it must write no flash or EEPROM on any module, even when misheard at another baud rate
---@field ask fun(display: vfd.Display): string|false|nil the evidence, if the module is this one
---@field order? integer the lowest is tried first, and those with none last

---@class vfd.Experiment what would settle an open question
---@field run fun(d: vfd.Display, force: boolean?): string?, string? what it measured, and the reading that this shows
---@field question? string what to ask the person who watched, unless `run` can tell the reading by itself
---@field answers? table<string, string> by reading, what that person would have seen
---@field destructive? boolean it writes flash or EEPROM

local modules = {}

---@param model string
---@return vfd.Module
function modules.of(model)
  return (require("vfd.modules." .. model))
end

--- One field of a model's storage; nil if it stores nothing.
---@param model vfd.Model
---@param field string
---@return any
function modules.storage_field(model, field)
  local storage = modules.of(model.name).storage
  return storage and storage[field]
end

--- A test for models.where and models.who_has: whether a model's storage has this field.
---@param field string
---@return fun(model: vfd.Model): any
function modules.stores_with(field)
  return function(model) return modules.storage_field(model, field) end
end

--- The help that the first module to word it gives for a method or an option.
---@param kind "method_help"|"option_help"
---@param name string
---@return string?
function modules.wording(kind, name)
  for _, model in ipairs(models.list) do
    local texts = modules.of(model.name)[kind]
    if texts and texts[name] then return texts[name] end
  end
end

return modules
