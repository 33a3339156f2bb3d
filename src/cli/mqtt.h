/* An MQTT client, through libmosquitto. Without it there is no host.mqtt.
 *
 * Looking up a name, connecting and a TLS handshake can each block, so the client has a thread of
 * its own. That thread never touches Lua: it writes records down a socket, which the event loop
 * reads. A record is string.pack("<c1Bs2s4", kind, retained, topic, payload), of kind "C"
 * (connected), "D" (disconnected, and why), "M" (a message), "L" (one that was too long) or "E"
 * (an error in the library's log, which comes before its "D"). */
#ifndef VFD_CLI_MQTT_H
#define VFD_CLI_MQTT_H

#include <lauxlib.h>

/* Adds its functions to the table on top of the stack. */
void open_mqtt(lua_State *L);

#endif
