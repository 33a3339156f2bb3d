local process = require "support.process"

describe("packages.sh", function()
  --- What it asks of the service tools, on a system of stand-ins that lacks only one package.
  local function installing(package)
    local folder = process.folder()
    local function stand_in(name, script) process.write(folder .. "/" .. name, "#!/bin/sh\n" .. script .. "\n") end
    stand_in("dpkg-query", ('[ "$4" = %s ] || echo "install ok installed"'):format(package))
    stand_in("apt-get", "true")
    stand_in("sudo", 'exec "$@"')
    stand_in("invoke-rc.d", 'echo "$@"')
    stand_in("update-rc.d", 'echo "$@"')
    return (process.ok(("chmod +x %s/* && PATH=%s:$PATH sh scripts/build/packages.sh test"):format(folder, folder)))
  end

  it("stops and disables a server that it installed, and none that was there", function()
    assert.equal("lcdproc stop\nlcdproc disable\n", installing "lcdproc")
    assert.equal("mosquitto stop\nmosquitto disable\n", installing "mosquitto")
    assert.equal("", installing "socat")
  end)
end)
