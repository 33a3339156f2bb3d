-- The page in headless Chromium. VFD_SCREENSHOTS names a folder in which to keep its pictures.
local vfd = require "vfd"
local preview = require "support.preview"
local process = require "support.process"

local CELLS = '[data-model="m202md12ba"] '
local MARKUP = "<img src=x><b>"
local SIGN = [[
return {
  seconds = 900,
  "Café Aurora",
  "Now serving {number}",
  { text = "Sunday brunch", when = { days = "sun" } },
  %q,
  values = { number = { default = "--" } },
  keys = { [17] = "next" },
}]]

--- JavaScript for how many pixels of a module's glass glow.
local function glowing(model)
  return ([[const canvas = $('[data-model="%s"] canvas');
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    data.filter((green, i) => i %% 4 === 1 && green > 200 && data[i + 2] > 200).length]]):format(model)
end

describe("the preview's page #plain", function()
  if not preview.is_built then return end

  it("works by mouse and by keyboard, wide and narrow, and follows an edit", function()
    local sign <close> = preview.start("cafe.lua", SIGN:format(MARKUP), "--at '2026-03-23 09:00'")
    local page <close> = require "support.browser".start()
    local folder = os.getenv("VFD_SCREENSHOTS") or process.folder()
    local function screenshot(name)
      local picture = vfd.image(page:screenshot(("%s/%s.png"):format(folder, name)), { threshold = 200 })
      assert.is_true(select(3, picture:bounds()) > picture.width / 2)
    end
    local function is_up(number) page:sees(("$('%s.slide:nth-child(%d)').ariaCurrent"):format(CELLS, number)) end
    page:resize(1280, 900)
    page:open(sign.url)
    for model in pairs(vfd.models) do
      page:sees(glowing(model) .. " > 100")
    end

    page:click(CELLS .. ".slide:nth-child(2)")
    page:click("#values input")
    page:type("42")
    sign:shows("m202md12ba", preview.cells "Now serving 42")
    page:click('[data-model="gu126x32f"] .keypad button')
    page:sees([[$('[data-model="gu126x32f"] .slide:nth-child(4)').ariaCurrent]])
    assert.equal(MARKUP, page:value(("$('%s.slide:nth-child(4) .title').textContent"):format(CELLS)))
    screenshot("wide")

    page:click("#alert")
    page:type("Fire drill")
    page:press("Enter")
    sign:shows("m202md12ba", preview.cells "Fire drill")
    page:sees("!$('#dismiss').disabled")
    page:click("#dismiss")
    sign:shows("m202md12ba", preview.cells "Now serving 42")

    page:click("h1")
    page:press("ArrowLeft")
    is_up(1)
    page:press(" ")
    page:sees("$('#pause').textContent === 'Play'")
    page:press("Tab")
    page:press("Tab")
    page:press("Enter")
    page:sees("document.querySelectorAll('.pane:not([hidden])').length === 1")
    page:click(".pane:not([hidden]) .png")
    process.await("the download", function() return process.exists(page.downloads .. "/cafe-gp1212a02a.png") end)

    local before = page:sees(glowing "gp1212a02a")
    sign:save(SIGN:format("x"):gsub("Café Aurora", "Open"))
    page:sees(glowing "gp1212a02a" .. " !== " .. before)
    local good = page:sees(glowing "gp1212a02a")
    sign:save(("\nerror(%q)"):format(MARKUP))
    assert.equal(('line 2 %serror("%s")'):format(MARKUP, MARKUP), page:sees("$('.mistakes li').textContent"))
    assert.equal(good, page:value(glowing "gp1212a02a"))
    assert.equal(0, page:value("document.images.length"))
    screenshot("mistake")

    sign:save('return { "Open", "Fresh bread" }')
    page:sees("$('.mistakes').hidden")
    page:press("f")
    page:sees("$('.stores meter').value > 0 && $('.costs').textContent.includes('line 1')")
    screenshot("flash")

    page:resize(360, 740)
    page:sees("innerWidth === 360 && document.documentElement.scrollWidth <= 360 && $('canvas').clientWidth > 250")
    screenshot("narrow")
    sign.child:signal("TERM")
    page:sees("$('#notice').textContent.includes('has ended')")

    assert.same({}, page.faults)
    for _, url in ipairs(page.requests) do
      local is_browsers_icon = url:find("^data:")
      if not is_browsers_icon then assert.equal(sign.url, url:sub(1, #sign.url)) end
    end
  end)
end)
