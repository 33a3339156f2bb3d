#include "cli/mqtt.h"

#include "cli/results.h"
#include "lua/args.h"
#include "lua/objects.h"

#ifdef HAVE_MOSQUITTO
#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <mosquitto.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define CLIENT "vfd.mqtt"
enum { KEEPALIVE = 30, FIRST_RETRY_MS = 500, LAST_RETRY_MS = 5000, LONGEST_TOPIC = 1024 };

typedef struct {
  struct mosquitto *session;
  char *host;
  int port, most_payload;
  int ends[2]; /* the event loop's, and the thread's */
  pthread_t thread;
  bool started, accepted;
  atomic_bool stopping;
} Client;

static void report(Client *c, char kind, bool retained, const char *topic, const void *payload,
                   size_t size) {
  Buf record = {0};
  size_t topic_size = strnlen(topic, LONGEST_TOPIC);
  buf_byte(&record, kind);
  buf_byte(&record, retained);
  buf_le(&record, (uint32_t)topic_size, 2);
  buf_add(&record, topic, topic_size);
  buf_le(&record, (uint32_t)size, 4);
  buf_add(&record, payload, size);
  if (!record.failed) fd_write(c->ends[1], record.data, record.size);
  buf_free(&record);
}

static void on_connect(struct mosquitto *session, void *client, int refusal) {
  Client *c = client;
  const char *why = mosquitto_connack_string(refusal);
  (void)session;
  c->accepted = !refusal;
  report(c, refusal ? 'D' : 'C', false, "", why, strlen(why));
}

static void on_message(struct mosquitto *session, void *client, const struct mosquitto_message *m) {
  bool fits = m->payloadlen <= ((Client *)client)->most_payload;
  (void)session;
  report(client, fits ? 'M' : 'L', m->retain, m->topic, m->payload,
         fits ? (size_t)m->payloadlen : 0);
}

static void *run(void *client) {
  Client *c = client;
  for (int delay = FIRST_RETRY_MS; !c->stopping; delay = MIN(2 * delay, LAST_RETRY_MS)) {
    int result = mosquitto_connect(c->session, c->host, c->port, KEEPALIVE);
    if (result == MOSQ_ERR_SUCCESS && c->stopping) break;
    while (result == MOSQ_ERR_SUCCESS) result = mosquitto_loop(c->session, KEEPALIVE * 1000 / 4, 1);
    const char *why = mosquitto_strerror(result);
    if (result != MOSQ_ERR_CONN_REFUSED) report(c, 'D', false, "", why, strlen(why));
    if (c->accepted) delay = FIRST_RETRY_MS;
    c->accepted = false;
    /* The spread keeps a fleet from coming back at once. Closing the other end ends the wait. */
    poll(&(struct pollfd){c->ends[1], POLLIN, 0}, 1,
         delay + (int)(clock_now(&(Clock){0}) % (delay / 2)));
  }
  return NULL;
}

static void destroy(Client *c) {
  mosquitto_destroy(c->session);
  close(c->ends[1]);
  free(c->host);
  free(c);
}

/* A thread that is stuck connecting is left to end with the process. */
static int close_client(lua_State *L) {
  Client **slot = luaL_checkudata(L, 1, CLIENT), *c = *slot;
  if (!c) return 0;
  *slot = NULL;
  c->stopping = true;
  if (c->session) mosquitto_disconnect(c->session);
  close(c->ends[0]);
  struct timespec limit;
  clock_gettime(CLOCK_REALTIME, &limit);
  limit.tv_sec++;
  if (!c->started || pthread_timedjoin_np(c->thread, NULL, &limit) == 0) destroy(c);
  return 0;
}

static Client *arg_client(lua_State *L) {
  Client *c = *(Client **)luaL_checkudata(L, 1, CLIENT);
  luaL_argcheck(L, c, 1, "closed");
  return c;
}

/* client:publish(topic, payload): retained, as all that a sign says is its state. */
static int publish(lua_State *L) {
  size_t size;
  const char *topic = luaL_checkstring(L, 2), *payload = luaL_checklstring(L, 3, &size);
  mosquitto_publish(arg_client(L)->session, NULL, topic, (int)size, payload, 0, true);
  return 0;
}

static int subscribe(lua_State *L) {
  const char *topic = luaL_checkstring(L, 2);
  mosquitto_subscribe(arg_client(L)->session, NULL, topic, 1);
  return 0;
}

/* Leaves the value on the stack. */
static const char *field(lua_State *L, const char *key) {
  lua_getfield(L, 1, key);
  return lua_tostring(L, -1);
}

static int set_up_tls(lua_State *L, struct mosquitto *session) {
  const char *authority = field(L, "cafile"), *certificate = field(L, "cert"),
             *key = field(L, "key");
  if (!authority) mosquitto_int_option(session, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
  return mosquitto_tls_set(session, authority, authority ? NULL : "/etc/ssl/certs", certificate,
                           key, NULL);
}

static int set_up(lua_State *L, Client *c) {
  const char *will = field(L, "will"), *user = field(L, "user");
  mosquitto_threaded_set(c->session, true);
  mosquitto_int_option(c->session, MOSQ_OPT_TCP_NODELAY, 1);
  mosquitto_connect_callback_set(c->session, on_connect);
  mosquitto_message_callback_set(c->session, on_message);
  int result =
      mosquitto_will_set(c->session, field(L, "will_topic"), (int)strlen(will), will, 1, true);
  if (!result && user) result = mosquitto_username_pw_set(c->session, user, field(L, "password"));
  return !result && option_boolean((Args){L, "mqtt", 1}, "tls", false) ? set_up_tls(L, c->session)
                                                                       : result;
}

/* Signals must reach the main thread, whose sleeps they cut short. */
static bool start(Client *c) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  c->started = pthread_create(&c->thread, NULL, run, c) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return c->started;
}

/* mqtt{id=, host=, port=, will_topic=, will=, most_payload=, user=, password=, tls=, cafile=,
 * cert=, key=}: the client, and the descriptor to read its records from. */
static int new_client(lua_State *L) {
  Args options = {L, "mqtt", 1};
  luaL_checktype(L, 1, LUA_TTABLE);
  Client **slot = push_object(L, CLIENT, sizeof(Client *), 0), *c = calloc(1, sizeof *c);
  if (!c) return luaL_error(L, "not enough memory");
  *slot = c;
  c->ends[0] = c->ends[1] = -1;
  c->port = (int)option_integer(options, "port", 1, 65535, 1883);
  c->most_payload = (int)option_integer(options, "most_payload", 0, INT32_MAX, 0);
  c->host = strdup(field(L, "host"));
  mosquitto_lib_init();
  c->session = mosquitto_new(field(L, "id"), true, c);
  if (!c->host || !c->session || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, c->ends) != 0)
    return push_failure(L);
  fcntl(c->ends[0], F_SETFL, O_NONBLOCK);
  int result = set_up(L, c);
  if (result) return lua_pushnil(L), lua_pushstring(L, mosquitto_strerror(result)), 2;
  if (!start(c)) return errno = EAGAIN, push_failure(L);
  lua_pushvalue(L, 2);
  lua_pushinteger(L, c->ends[0]);
  return 2;
}

void open_mqtt(lua_State *L) {
  define_type(L, CLIENT, (const luaL_Reg[]){{"__gc", close_client}, {0}},
              (const luaL_Reg[]){
                  {"publish", publish}, {"subscribe", subscribe}, {"close", close_client}, {0}});
  lua_pop(L, 1);
  luaL_setfuncs(L, (const luaL_Reg[]){{"mqtt", new_client}, {0}}, 0);
}
#else
void open_mqtt(lua_State *L) {
  (void)L;
}
#endif
