#include "cli/sockets.h"

#include "cli/results.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { QUIET_SECONDS = 60 }; /* after which a TCP peer is asked whether it is still there */

typedef int (*Attach)(int fd, const struct sockaddr *address, socklen_t size);

static int attach_connect(int fd, const struct sockaddr *address, socklen_t size) {
  return connect(fd, address, size);
}

/* The socket is made with no rights for others, so they can never open it. */
static int attach_listen(int fd, const struct sockaddr *address, socklen_t size) {
  mode_t mask = umask(0177);
  int result = bind(fd, address, size);
  umask(mask);
  if (result != 0) return result;
  return listen(fd, SOMAXCONN);
}

static int open_socket(lua_State *L, int type, Attach attach) {
  size_t size;
  const char *path = luaL_checklstring(L, 1, &size);
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  if (size == 0 || size >= sizeof address.sun_path) return push_refusal(L, strerror(ENAMETOOLONG));
  memcpy(address.sun_path, path, size);
  if (type == SOCK_DGRAM && path[0] == '@') address.sun_path[0] = 0; /* systemd's abstract names */
  int fd = socket(AF_UNIX, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) return push_failure(L);
  socklen_t address_size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + size);
  if (attach(fd, (struct sockaddr *)&address, address_size) != 0) return close_and_fail(L, fd);
  return push_descriptor(L, fd);
}

static int listen_at(lua_State *L) {
  return open_socket(L, SOCK_STREAM, attach_listen);
}

static int connect_to(lua_State *L) {
  return open_socket(L, lua_toboolean(L, 2) ? SOCK_DGRAM : SOCK_STREAM, attach_connect);
}

static void set_option(int fd, int level, int option, int value) {
  setsockopt(fd, level, option, &value, sizeof value);
}

/* Connections inherit the options: replies leave at once, and a peer that vanishes is noticed. */
static int push_tcp_listener(lua_State *L, const struct addrinfo *address) {
  int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (fd < 0) return push_failure(L);
  set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
  set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
  set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, QUIET_SECONDS);
  set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
  if (bind(fd, address->ai_addr, address->ai_addrlen) != 0) return close_and_fail(L, fd);
  if (listen(fd, SOMAXCONN) != 0) return close_and_fail(L, fd);
  return push_descriptor(L, fd);
}

/* Of a name's addresses, more clients can reach the IPv4 one. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *list) {
  for (const struct addrinfo *address = list; address; address = address->ai_next)
    if (address->ai_family == AF_INET) return address;
  return list;
}

/* listen_tcp(host, port). Looking up a name may block. */
static int listen_tcp(lua_State *L) {
  const char *host = luaL_checkstring(L, 1);
  const char *port = luaL_checkstring(L, 2);
  struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo *list;
  int fault = getaddrinfo(host, port, &hints, &list);
  if (fault) return push_refusal(L, gai_strerror(fault));
  int results = push_tcp_listener(L, prefer_ipv4(list));
  freeaddrinfo(list);
  return results;
}

static int accept_one(lua_State *L) {
  int listener = (int)luaL_checkinteger(L, 1);
  int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
  return push_descriptor(L, fd);
}

void open_sockets(lua_State *L) {
  static const luaL_Reg functions[] = {{"listen", listen_at},
                                       {"listen_tcp", listen_tcp},
                                       {"connect", connect_to},
                                       {"accept", accept_one},
                                       {0}};
  luaL_setfuncs(L, functions, 0);
}
