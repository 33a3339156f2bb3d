#include "cli/mqtt.h"

#include "cli/results.h"
#include "lua/args.h"
#include "lua/objects.h"

#ifdef HAVE_MOSQUITTO
#include "core/file.h"
#include "core/library.h"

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

/* clang-format off */
#define MOSQUITTO_FUNCTIONS(F) \
  F(mosquitto_connack_string) F(mosquitto_connect) F(mosquitto_connect_callback_set) \
  F(mosquitto_destroy) F(mosquitto_disconnect) F(mosquitto_int_option) F(mosquitto_lib_init) \
  F(mosquitto_log_callback_set) F(mosquitto_loop) F(mosquitto_message_callback_set) \
  F(mosquitto_new) F(mosquitto_publish) F(mosquitto_strerror) F(mosquitto_subscribe) \
  F(mosquitto_threaded_set) F(mosquitto_tls_set) F(mosquitto_unsubscribe) \
  F(mosquitto_username_pw_set) F(mosquitto_will_set)
/* clang-format on */
LIBRARY(mosquitto, "libmosquitto.so.1", "libmosquitto1", MOSQUITTO_FUNCTIONS);

#define CLIENT "vfd.mqtt"
enum {
  KEEPALIVE = 30,                 /* seconds; raising it notices a dead broker later */
  LOOP_MS = KEEPALIVE * 1000 / 4, /* the longest between chances to send a ping */
  FIRST_RETRY_MS = 500, /* the wait before connecting again, which doubles with each failure */
  LAST_RETRY_MS = 5000, /* raising it spares a broker that is down, and finds it again later */
  LONGEST_TOPIC = 1024,
};
enum { LOOP_END, THREAD_END };

typedef struct {
  struct mosquitto *session;
  char *host;
  int port, most_payload;
  int ends[2]; /* of the socket that carries records */
  pthread_t thread;
  bool started, accepted;
  atomic_bool stopping;
} Client;

static void report(Client *client, char kind, bool retained, const char *topic, const void *payload,
                   size_t size) {
  Buf record = {0};
  size_t topic_size = strnlen(topic, LONGEST_TOPIC);
  buf_byte(&record, kind);
  buf_byte(&record, retained);
  buf_le(&record, (uint32_t)topic_size, 2);
  buf_add(&record, topic, topic_size);
  buf_le(&record, (uint32_t)size, 4);
  buf_add(&record, payload, size);
  if (!record.failed) fd_write(client->ends[THREAD_END], record.data, record.size);
  buf_free(&record);
}

static void on_connect(struct mosquitto *session, void *context, int refusal) {
  Client *client = context;
  const char *why = mosquitto.mosquitto_connack_string(refusal);
  (void)session;
  client->accepted = !refusal;
  report(client, refusal ? 'D' : 'C', false, "", why, strlen(why));
}

static void on_message(struct mosquitto *session, void *context,
                       const struct mosquitto_message *message) {
  Client *client = context;
  (void)session;
  if (message->payloadlen > client->most_payload)
    report(client, 'L', message->retain, message->topic, "", 0);
  else
    report(client, 'M', message->retain, message->topic, message->payload,
           (size_t)message->payloadlen);
}

/* Only the log says why TLS failed. */
static void on_log(struct mosquitto *session, void *context, int level, const char *line) {
  (void)session;
  if (level == MOSQ_LOG_ERR) report(context, 'E', false, "", line, strlen(line));
}

/* Without this, OpenSSL would ask at the terminal for a key's passphrase. */
static int no_passphrase(char *buffer, int size, int writing, void *context) {
  (void)writing;
  (void)context;
  if (size > 0) buffer[0] = 0;
  return 0;
}

/* The spread keeps a fleet from coming back at once. Closing the other end ends the wait. */
static void wait_to_retry(const Client *client, int delay) {
  int spread = (int)(clock_now(&(Clock){0}) % (delay / 2));
  struct pollfd end = {.fd = client->ends[THREAD_END], .events = POLLIN};
  poll(&end, 1, delay + spread);
}

static void *run(void *context) {
  Client *client = context;
  int delay = FIRST_RETRY_MS;
  while (!client->stopping) {
    int result =
        mosquitto.mosquitto_connect(client->session, client->host, client->port, KEEPALIVE);
    if (result == MOSQ_ERR_SUCCESS && client->stopping) break;
    while (result == MOSQ_ERR_SUCCESS)
      result = mosquitto.mosquitto_loop(client->session, LOOP_MS, 1);
    const char *why = mosquitto.mosquitto_strerror(result);
    /* on_connect has already reported a refusal, with a better reason. */
    if (result != MOSQ_ERR_CONN_REFUSED) report(client, 'D', false, "", why, strlen(why));
    if (client->accepted) delay = FIRST_RETRY_MS;
    client->accepted = false;
    wait_to_retry(client, delay);
    delay = MIN(2 * delay, LAST_RETRY_MS);
  }
  return NULL;
}

static void destroy(Client *client) {
  mosquitto.mosquitto_destroy(client->session);
  close(client->ends[THREAD_END]);
  free(client->host);
  free(client);
}

/* A thread that is stuck connecting is left to end with the process. */
static int close_client(lua_State *L) {
  Client **slot = luaL_checkudata(L, 1, CLIENT);
  Client *client = *slot;
  if (!client) return 0;
  *slot = NULL;
  client->stopping = true;
  if (client->session) mosquitto.mosquitto_disconnect(client->session);
  close(client->ends[LOOP_END]);
  struct timespec limit;
  clock_gettime(CLOCK_REALTIME, &limit);
  limit.tv_sec++;
  if (!client->started || pthread_timedjoin_np(client->thread, NULL, &limit) == 0) destroy(client);
  return 0;
}

static Client *arg_client(lua_State *L) {
  Client *client = *(Client **)luaL_checkudata(L, 1, CLIENT);
  luaL_argcheck(L, client, 1, "closed");
  return client;
}

/* client:publish(topic, payload [, is_event]): retained, unless it is an event. */
static int publish(lua_State *L) {
  size_t size;
  const char *topic = luaL_checkstring(L, 2);
  const char *payload = luaL_checklstring(L, 3, &size);
  mosquitto.mosquitto_publish(arg_client(L)->session, NULL, topic, (int)size, payload, 0,
                              !lua_toboolean(L, 4));
  return 0;
}

static int subscribe(lua_State *L) {
  const char *topic = luaL_checkstring(L, 2);
  mosquitto.mosquitto_subscribe(arg_client(L)->session, NULL, topic, 1);
  return 0;
}

static int unsubscribe(lua_State *L) {
  const char *topic = luaL_checkstring(L, 2);
  mosquitto.mosquitto_unsubscribe(arg_client(L)->session, NULL, topic);
  return 0;
}

/* Leaves the value on the stack. */
static const char *field(lua_State *L, const char *key) {
  lua_getfield(L, 1, key);
  return lua_tostring(L, -1);
}

static const char *required_field(lua_State *L, const char *key) {
  const char *value = field(L, key);
  if (!value) luaL_error(L, "mqtt: %s must be a string", key);
  return value;
}

static int set_up_tls(lua_State *L, struct mosquitto *session) {
  const char *authority = field(L, "cafile");
  const char *certificate = field(L, "cert");
  const char *key = field(L, "key");
  if (!authority) mosquitto.mosquitto_int_option(session, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
  return mosquitto.mosquitto_tls_set(session, authority, authority ? NULL : "/etc/ssl/certs",
                                     certificate, key, no_passphrase);
}

static int set_up(lua_State *L, Client *client) {
  const char *will = required_field(L, "will");
  const char *user = field(L, "user");
  mosquitto.mosquitto_threaded_set(client->session, true);
  mosquitto.mosquitto_int_option(client->session, MOSQ_OPT_TCP_NODELAY, 1);
  mosquitto.mosquitto_connect_callback_set(client->session, on_connect);
  mosquitto.mosquitto_message_callback_set(client->session, on_message);
  mosquitto.mosquitto_log_callback_set(client->session, on_log);
  const char *will_topic = required_field(L, "will_topic");
  int result =
      mosquitto.mosquitto_will_set(client->session, will_topic, (int)strlen(will), will, 1, true);
  if (!result && user)
    result = mosquitto.mosquitto_username_pw_set(client->session, user, field(L, "password"));
  if (!result && option_boolean((Args){L, "mqtt", 1}, "tls", false))
    result = set_up_tls(L, client->session);
  return result;
}

/* Signals must reach the main thread, whose sleeps they cut short. */
static bool start(Client *client) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  client->started = pthread_create(&client->thread, NULL, run, client) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return client->started;
}

/* mqtt{id=, host=, port=, will_topic=, will=, most_payload=, user=, password=, tls=, cafile=,
 * cert=, key=}: the client, and the descriptor to read its records from. */
static int new_client(lua_State *L) {
  Args options = {L, "mqtt", 1};
  luaL_checktype(L, 1, LUA_TTABLE);
  Error err;
  if (!library_load(&mosquitto_library, "MQTT", &err)) return push_refusal(L, err.message);
  Client **slot = push_object(L, CLIENT, sizeof(Client *), 0);
  Client *client = calloc(1, sizeof *client);
  if (!client) return luaL_error(L, "not enough memory");
  *slot = client;
  client->ends[LOOP_END] = -1;
  client->ends[THREAD_END] = -1;
  client->port = (int)option_integer(options, "port", 1, 65535, 1883);
  client->most_payload = (int)option_integer(options, "most_payload", 0, INT32_MAX, 0);
  client->host = strdup(required_field(L, "host"));
  mosquitto.mosquitto_lib_init();
  client->session = mosquitto.mosquitto_new(field(L, "id"), true, client);
  if (!client->host || !client->session) return push_failure(L);
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, client->ends) != 0) return push_failure(L);
  fcntl(client->ends[LOOP_END], F_SETFL, O_NONBLOCK);
  int result = set_up(L, client);
  if (result) return push_refusal(L, mosquitto.mosquitto_strerror(result));
  if (!start(client)) return push_refusal(L, strerror(EAGAIN));
  lua_pushvalue(L, 2);
  lua_pushinteger(L, client->ends[LOOP_END]);
  return 2;
}

void open_mqtt(lua_State *L) {
  static const luaL_Reg metamethods[] = {{"__gc", close_client}, {0}};
  static const luaL_Reg methods[] = {{"publish", publish},
                                     {"subscribe", subscribe},
                                     {"unsubscribe", unsubscribe},
                                     {"close", close_client},
                                     {0}};
  static const luaL_Reg functions[] = {{"mqtt", new_client}, {0}};
  define_type(L, CLIENT, metamethods, methods);
  lua_pop(L, 1);
  luaL_setfuncs(L, functions, 0);
}
#else
void open_mqtt(lua_State *L) {
  (void)L;
}
#endif
