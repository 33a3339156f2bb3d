-- Days, times and dates as people write them, and as --check says them back.
local helper = require "support.helper"
local playlist = require "vfd.signage.playlist"
local when = require "vfd.signage.when"
local wording = require "vfd.signage.wording"

local function read(spec)
  return playlist.from({ { text = "a", when = spec } }, "x.lua", {}).slides[1].when
end

local function in_words(spec)
  return wording.windows(read(spec))
end

describe("a schedule", function()
  it("has its days read", function()
    for days, words in pairs {
      ["Mon thru Fri"] = "Monday to Friday",
      ["Mon. – Fri."] = "Monday to Friday",
      ["tuesday until thursday and Sat"] = "Tuesday to Thursday and Saturday",
      ["Fri..Mon"] = "Monday and Friday to Sunday",
      ["Sat & Sun"] = "Saturday and Sunday",
      ["every day"] = "every day",
    } do
      assert.equal(words, in_words(days), days)
    end
  end)

  it("has its times read", function()
    for time, words in pairs { ["0930"] = "09:30", ["930"] = "09:30", ["530pm"] = "17:30", ["9h30"] = "09:30", ["17.30h"] = "17:30", noon = "12:00" } do
      assert.equal(("every day, from %s to 24:00"):format(words), in_words { from = time }, time)
    end
    assert.equal("Friday, from 22:00 to 02:00 the next day", in_words { days = "fri", from = "2200", to = "2 a.m." })
  end)

  it("has its dates read", function()
    for dates, words in pairs {
      ["24.12.2026"] = "24 December 2026",
      ["01.02.2026"] = "1 February 2026",
      ["24/12/2026"] = "24 December 2026",
      ["12/24/2026"] = "24 December 2026",
      ["December 24th, 2026"] = "24 December 2026",
      ["24-Dec-2026"] = "24 December 2026",
      ["Dec 24"] = "24 December every year",
      ["24.12."] = "24 December every year",
      ["10-12"] = "12 October every year",
      ["10-12 Dec"] = "10 December to 12 December every year",
      ["24.-26.12.2026"] = "24 December 2026 to 26 December 2026",
      ["2026-12-01–2026-12-24"] = "1 December 2026 to 24 December 2026",
      ["Dec 30 thru Jan 2, 2027"] = "30 December 2026 to 2 January 2027",
      ["Jun-Aug"] = "1 June to 31 August every year",
      ["12-24 12-31"] = "24 December every year and 31 December every year",
    } do
      assert.equal(words, in_words { dates = dates }, dates)
    end
    assert.equal("from 24 December 2026 at 14:00 to the end of 26 December 2026", in_words { from = "24.12.2026 1400", to = "Dec 26, 2026" })
    assert.equal("from 24 December 2026 until 24 December 2026 at 09:30", in_words { from = "2026-12-24", to = "2026-12-24T09:30:00" })
  end)

  it("reads back each date that it puts in words", function()
    for day = 0, 4 * 366 do
      local date = when.date_of(os.date("!*t", 1767225600 + day * 86400))
      assert.same({ { first = date, last = date, yearly = false } }, read({ dates = wording.date(date) })[1].dates)
    end
  end)

  it("goes round the new year from one yearly date to another", function()
    local window, open = read({ from = "Dec 30 18:00", to = "Jan 1" })[1], {}
    for half_day = 0, 9 do
      local t = os.date("!*t", 1798524000 + half_day * 43200) -- from 06:00 on 29 December 2026
      if when.is_time(window, t) then table.insert(open, t.day .. "/" .. t.hour) end
    end
    assert.equal("30/18 31/6 31/18 1/6 1/18", table.concat(open, " "))
  end)

  it("is refused with the cause", function()
    for words, spec in pairs {
      ['"01/02/2026" is ambiguous: it may be 1 February or 2 January'] = { dates = "01/02/2026" },
      ["it may be 3 April or 4 March"] = { from = "3-4-2026" },
      ["its year needs all four digits"] = { dates = "24.12.26" },
      ["its month would be 24"] = { dates = "12.01.2026..12.24.2026" },
      ["February has days 1 to 28"] = { dates = "2026-02-29" },
      ["ends before it starts"] = { dates = "Dec 28-3" },
      ["a day with no month"] = { dates = "Dec 24, 25" },
      ['"Easter" is no date'] = { dates = "Easter" },
      ["1990 (it needs quotes)"] = { dates = 2026 - 12 - 24 },
      ["930 (it needs quotes)"] = { from = 0930 },
      ["a date needs its last dot"] = { to = "24.12" },
      ["from needs a year"] = { from = "Dec 24" },
      ['has the key "to"'] = { dates = { "Dec 1", to = "Dec 24" } },
    } do
      helper.raises("playlist", words, read, spec)
    end
  end)
end)
