/* The ways to reach a module, behind one interface. A link moves bytes; pacer.h decides when. */
#ifndef VFD_LINK_LINK_H
#define VFD_LINK_LINK_H

#include "link/gpio.h"

typedef enum { FLOW_AUTO, FLOW_NONE, FLOW_CTS, FLOW_DSR } Flow;

typedef struct {
  const Module *module;
  int baud;
  Parity parity;
  Flow flow;
  Micros timeout;
  Emu *mirror; /* which is the module itself, on the emulator link */
  /* Set by the first opening, where a device may come back under another path. */
  char identity[128];
} LinkSetup;

typedef struct Link Link;

typedef struct {
  int queued;   /* written bytes that the kernel still holds */
  bool ready;   /* the handshake line says so, or there is none */
  bool dropped; /* the line is down, or has been since the last look */
} LinkStatus;

/* Each kind of link is a struct of `size` bytes that starts with a Link. */
typedef struct {
  const char *scheme;
  unsigned interface; /* that the model must have; 0 where there is no module to pace */
  size_t size;
  bool (*open)(Link *link, const char *where, Error *err);
  /* Takes all the bytes or fails, waiting no more than `patience` for the module at any point.
   * After a failure, any number of them may have gone. */
  bool (*write)(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err);
  /* Optional: appends what has come, waiting up to `patience` for the first byte. */
  bool (*read)(Link *link, Buf *out, Micros patience, Error *err);
  /* Optional, where the module cannot send by itself: clocks in one byte of a reply. */
  bool (*fetch)(Link *link, uint8_t *byte, Error *err);
  /* Optional, but not with a handshake. */
  bool (*status)(Link *link, LinkStatus *status, Error *err);
  /* Optional: drops the bytes that the kernel still holds. */
  void (*discard)(Link *link);
  /* Optional: releases all but `fd`, after a failed open too. */
  void (*close)(Link *link);
} LinkType;

struct Link {
  const LinkType *type;
  LinkSetup setup; /* `flow` is what was chosen */
  char name[256];  /* for messages */
  int fd;          /* to wait on, or -1 */
  bool hangs_up;   /* polling `fd` tells when the device has gone */
  bool handshake;  /* a line is watched, with which the module may hold us back */
  bool proven;     /* and it has been seen to: a line that is merely high may be wired to nothing */
  bool host_holds; /* the kernel does not stop for that line, so each write must fit the module */
  bool by_command; /* each write is one whole command */
  int64_t byte_time; /* nanoseconds; 0 where a write returns only once it is done */
  size_t most_bytes; /* in one write */
  Micros jitter;     /* added to long waits */
  LinkCost cost;
  const char *stuck; /* if set, the one cause that a stall can have */
  Wiring wiring;
  Gpio *reset, *irq; /* NULL unless wired */
  bool irq_waiting;  /* it fell before it was watched */
};

/* `device` is as users write it: "emu", "/dev/ttyUSB0", "hid", "i2c:/dev/i2c-1" and so on. */
Link *link_open(const char *device, LinkSetup *setup, Error *err);
void link_close(Link *link);
/* Drops the bytes that the kernel still holds, if there is a link and it can. */
void link_discard(Link *link);
/* Whether a module is at the other end, and not an emulator or a file. */
static inline bool link_is_real(const Link *link) {
  return link->type->interface;
}
/* Whether the link can bring back this command's reply. */
bool link_can_ask(const Link *link, const Command *command);
/* Whether it can be fetched instead. That framing is unconfirmed, so it is for users who ask. */
bool link_can_fetch(const Link *link, const Command *command);
/* Readable when the module has something to tell; -1 if it never can. */
int link_input_fd(const Link *link);
/* Waits up to `patience` for the interrupt line to fall, and takes all its falls so far. */
bool link_take_irq(Link *link, Micros patience, bool *fell, Error *err);
/* Whether the module's reset pin is wired. */
bool link_can_reset(const Link *link);
/* Drops what the kernel still holds and pulses that pin. The caller waits for the boot. */
bool link_reset(Link *link, Error *err);
/* False, with an error, once the device has gone. */
bool link_alive(Link *link, Error *err);

typedef struct {
  const char *device, *kind, *description;
  const Model *model;  /* NULL if it cannot be told */
  int vendor, product; /* 0 if it is not on USB */
} Attached;

void serial_list(void (*each)(void *context, const Attached *found), void *context);
void hid_list(void (*each)(void *context, const Attached *found), void *context);
/* Names another process that has `path` open, as "LCDd (pid 412)". */
bool link_holder(const char *path, char *holder, size_t size);

/* Between a rate and termios's code for it; 0 if there is none. */
unsigned speed_of_baud(int baud);
int baud_of_speed(unsigned speed);

/* For the links' files. */
extern const LinkType emu_link, file_link, serial_link, hid_link, i2c_link, spi_link, parallel_link;
/* Opens `path` into link->fd and locks it. `remedy` follows a refusal for lack of permission. */
bool link_open_node(Link *link, const char *path, int flags, const char *remedy, Error *err);
/* The error for a failed system call on an open link. */
bool link_lost(const Link *link, Error *err);
bool link_stuck(const Link *link, const char *line, Error *err);
/* Whether `fd` became ready for `events`, or hung up, in time. */
bool link_wait(int fd, short events, Micros patience);

#endif
