-- Says why a connection to a broker failed, from the words of libmosquitto and OpenSSL.
local words = require "vfd.support.words"

local PLAIN_PORT = "the port does not answer in TLS (for a plain port, use mqtt://)"
local NOT_ACCEPTED = "the broker does not accept the sign's certificate (see --cert and --key)"

-- The first whose words appear is the cause.
local CAUSES = {
  { "host name verification failed", "the broker's certificate is for another host name" },
  { "key values mismatch", "the key in --key does not belong to the certificate in --cert" },
  { "client key", "the key in --key cannot be used: it must be the certificate's, in PEM, with no passphrase" },
  { "client certificate", "the certificate in --cert cannot be used: it must be PEM" },
  { "unable to load ca", "the authority in --cafile cannot be used: it must be a certificate in PEM" },
  { "verify failed", "the broker's certificate is expired, or from an authority that is not trusted (--cafile)" },
  { "certificate required", "the broker wants a client certificate and its key (see --cert and --key)" },
  { "alert unknown ca", NOT_ACCEPTED },
  { "alert bad certificate", NOT_ACCEPTED },
  { "alert certificate", NOT_ACCEPTED },
  { "wrong version number", PLAIN_PORT },
}
local HANG_UPS = { "unexpected eof", "reset by peer", "connection was lost", "protocol error", "tls error" }

---@param reason string the library's
---@param logged string the errors that it logged before
---@param broker vfd.Broker
---@param has_connected boolean whether these settings have ever worked
---@return string
return function(reason, logged, broker, has_connected)
  local said = (logged .. reason):lower()
  for _, cause in ipairs(CAUSES) do
    if said:find(cause[1], 1, true) then return cause[2] end
  end
  for _, sign in ipairs(has_connected and {} or HANG_UPS) do
    if said:find(sign, 1, true) then
      if not broker.tls then return "it hung up (for a TLS port, use mqtts://)" end
      return "it hung up during TLS: it may be a plain port, which needs mqtt://, or want a client certificate"
    end
  end
  return words.printable(reason)
end
