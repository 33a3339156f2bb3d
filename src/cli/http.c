#include "cli/http.h"

#include "cli/results.h"
#include "core/error.h"
#include "lua/objects.h"

#ifdef HAVE_MICROHTTPD
#include "core/buf.h"
#include "core/library.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdlib.h>
#include <sys/socket.h>

/* clang-format off */
#define MHD_FUNCTIONS(F) \
  F(MHD_add_response_header) F(MHD_create_response_from_buffer) F(MHD_destroy_response) \
  F(MHD_get_connection_values) F(MHD_get_daemon_info) F(MHD_get_timeout) F(MHD_queue_response) \
  F(MHD_resume_connection) F(MHD_run) F(MHD_start_daemon) F(MHD_stop_daemon) \
  F(MHD_suspend_connection)
/* clang-format on */
LIBRARY(mhd, "libmicrohttpd.so.12", "libmicrohttpd12", MHD_FUNCTIONS);

#define SERVER "vfd.http"
enum { MOST_CONNECTIONS = 128, SILENT_SECONDS = 30 };

typedef enum { REQUEST_FREE, REQUEST_ARRIVING, REQUEST_NEW, REQUEST_TAKEN, REQUEST_ANSWERED } Stage;

/* Its connection is suspended while it is new or taken, so the library cannot end it then. */
typedef struct {
  Stage stage;
  struct MHD_Connection *connection;
  const char *method, *path; /* the connection's */
  Buf body;
  bool is_too_large;
  unsigned status;
  struct MHD_Response *response;
} Request;

typedef struct {
  struct MHD_Daemon *daemon;
  size_t most_body;
  Request requests[MOST_CONNECTIONS];
} Server;

static Request *find_request(Server *server, Stage stage) {
  for (int i = 0; i < MOST_CONNECTIONS; i++)
    if (server->requests[i].stage == stage) return &server->requests[i];
  return NULL;
}

/* It is called for the headers, for each part of the body, at the end, and again once resumed. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *part, size_t *part_size, void **slot) {
  (void)version;
  Server *server = context;
  Request *request = *slot;
  if (!request) {
    request = find_request(server, REQUEST_FREE);
    if (!request) return MHD_NO;
    *request = (Request){
        .stage = REQUEST_ARRIVING, .connection = connection, .method = method, .path = path};
    *slot = request;
  } else if (*part_size > 0) {
    if (request->body.size + *part_size > server->most_body) request->is_too_large = true;
    if (!request->is_too_large) buf_add(&request->body, part, *part_size);
    *part_size = 0;
  } else if (request->stage == REQUEST_ARRIVING) {
    request->stage = REQUEST_NEW;
    mhd.MHD_suspend_connection(connection);
  } else {
    if (!request->response) return MHD_NO;
    return mhd.MHD_queue_response(connection, request->status, request->response);
  }
  return MHD_YES;
}

static void on_end(void *context, struct MHD_Connection *connection, void **slot,
                   enum MHD_RequestTerminationCode why) {
  (void)context;
  (void)connection;
  (void)why;
  Request *request = *slot;
  if (!request) return;
  if (request->response) mhd.MHD_destroy_response(request->response);
  buf_free(&request->body);
  *request = (Request){0};
  *slot = NULL;
}

static void resume(Request *request) {
  request->stage = REQUEST_ANSWERED;
  mhd.MHD_resume_connection(request->connection);
}

static Server *arg_server(lua_State *L) {
  Server *server = luaL_checkudata(L, 1, SERVER);
  luaL_argcheck(L, server->daemon, 1, "the server is closed");
  return server;
}

/* server:run(): reads and writes what it can. Returns the seconds until it must be run again, or
 * nothing if only its descriptor matters. */
static int run(lua_State *L) {
  Server *server = arg_server(L);
  MHD_UNSIGNED_LONG_LONG milliseconds;
  mhd.MHD_run(server->daemon);
  if (mhd.MHD_get_timeout(server->daemon, &milliseconds) != MHD_YES) return 0;
  lua_pushnumber(L, (double)milliseconds / 1000);
  return 1;
}

static enum MHD_Result add_pair(void *context, enum MHD_ValueKind kind, const char *name,
                                const char *value) {
  (void)kind;
  set_string(context, name, value ? value : "");
  return MHD_YES;
}

static void set_pairs(lua_State *L, const char *key, Request *request, enum MHD_ValueKind kind) {
  lua_newtable(L);
  mhd.MHD_get_connection_values(request->connection, kind, add_pair, L);
  lua_setfield(L, -2, key);
}

/* server:take(): a new request, as {id=, method=, path=, headers=, query=, body=}, or nothing. One
 * that is too large has no body. */
static int take(lua_State *L) {
  Server *server = arg_server(L);
  Request *request = find_request(server, REQUEST_NEW);
  if (!request) return 0;
  request->stage = REQUEST_TAKEN;
  lua_newtable(L);
  set_integer(L, "id", request - server->requests);
  set_string(L, "method", request->method);
  set_string(L, "path", request->path);
  set_pairs(L, "headers", request, MHD_HEADER_KIND);
  set_pairs(L, "query", request, MHD_GET_ARGUMENT_KIND);
  if (request->is_too_large || request->body.failed) return 1;
  lua_pushlstring(L, (const char *)request->body.data, request->body.size);
  lua_setfield(L, -2, "body");
  return 1;
}

/* server:answer(id, status, headers, body): it leaves at the next run. */
static int answer(lua_State *L) {
  enum { ID = 2, STATUS, HEADERS, BODY };
  Server *server = arg_server(L);
  lua_Integer id = luaL_checkinteger(L, ID);
  bool is_known = id >= 0 && id < MOST_CONNECTIONS && server->requests[id].stage == REQUEST_TAKEN;
  luaL_argcheck(L, is_known, ID, "no such request is waiting");
  Request *request = &server->requests[id];
  request->status = (unsigned)luaL_checkinteger(L, STATUS);
  luaL_checktype(L, HEADERS, LUA_TTABLE);
  size_t size;
  const char *body = luaL_checklstring(L, BODY, &size);
  request->response =
      mhd.MHD_create_response_from_buffer(size, (void *)body, MHD_RESPMEM_MUST_COPY);
  resume(request);
  if (!request->response) return 0;
  for (lua_pushnil(L); lua_next(L, HEADERS); lua_pop(L, 1))
    mhd.MHD_add_response_header(request->response, lua_tostring(L, -2), lua_tostring(L, -1));
  return 0;
}

/* The library may not be stopped while a connection is suspended. */
static int close_server(lua_State *L) {
  Server *server = luaL_checkudata(L, 1, SERVER);
  if (!server->daemon) return 0;
  for (int i = 0; i < MOST_CONNECTIONS; i++) {
    Request *request = &server->requests[i];
    if (request->stage == REQUEST_NEW || request->stage == REQUEST_TAKEN) resume(request);
  }
  mhd.MHD_stop_daemon(server->daemon);
  server->daemon = NULL;
  return 0;
}

/* A port of 0 is any that is free. `address` gets the one that was taken. */
static bool listen_at(int fd, struct sockaddr_in *address) {
  int yes = 1;
  socklen_t size = sizeof *address;
  setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  if (bind(fd, (struct sockaddr *)address, size) != 0) return false;
  if (listen(fd, SOMAXCONN) != 0) return false;
  return getsockname(fd, (struct sockaddr *)address, &size) == 0;
}

static struct MHD_Daemon *start_daemon(Server *server, int listener) {
  /* clang-format off */
  return mhd.MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL,
                              on_request, server,
                              MHD_OPTION_LISTEN_SOCKET, listener,
                              MHD_OPTION_NOTIFY_COMPLETED, on_end, NULL,
                              MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS,
                              MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)SILENT_SECONDS,
                              MHD_OPTION_END);
  /* clang-format on */
}

/* http(port, most_body): the server, its descriptor and its port. */
static int new_server(lua_State *L) {
  struct sockaddr_in address = {.sin_family = AF_INET};
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons((uint16_t)luaL_checkinteger(L, 1));
  size_t most_body = (size_t)luaL_checkinteger(L, 2);
  Error err;
  if (!library_load(&mhd_library, "the preview", &err)) return push_refusal(L, err.message);
  Server *server = push_object(L, SERVER, sizeof *server, 0);
  server->most_body = most_body;
  int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (listener < 0) return push_failure(L);
  if (!listen_at(listener, &address)) return close_and_fail(L, listener);
  server->daemon = start_daemon(server, listener);
  if (!server->daemon) return close_and_fail(L, listener);
  lua_pushinteger(L, mhd.MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
  lua_pushinteger(L, ntohs(address.sin_port));
  return 3;
}

static void define_server(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", close_server}, {"__close", close_server}, {0}};
  static const luaL_Reg methods[] = {{"run", run}, {"take", take}, {"answer", answer}, {0}};
  define_type(L, SERVER, metamethods, methods);
  lua_pop(L, 1);
}
#else
static int new_server(lua_State *L) {
  Error err;
  (void)FAIL_WITHOUT(&err, "the preview", "libmicrohttpd-dev");
  return push_refusal(L, err.message);
}

static void define_server(lua_State *L) {
  (void)L;
}
#endif

void open_http(lua_State *L) {
  static const luaL_Reg functions[] = {{"http", new_server}, {0}};
  define_server(L);
  luaL_setfuncs(L, functions, 0);
}
