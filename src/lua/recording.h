/* A recording as userdata. Lua runs the script, and says which of a display's jobs to keep. */
#ifndef VFD_LUA_RECORDING_H
#define VFD_LUA_RECORDING_H

#include "lua/args.h"
#include "macro/recording.h"

typedef struct {
  const Module *module;
  Recording recording;
  Ops *awaiting; /* the track for the next job, or NULL */
  Op next;       /* and that operation's row and line */
} Recorder;

Recorder *arg_recorder(Args args);
/* The display at index 1 has done a job, which a recording may be waiting for. */
void record_job(Args args, const Job *job);

/* Adds `recording` to the table on top of the stack. */
void open_recording(lua_State *L);

#endif
