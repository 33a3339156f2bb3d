/* A module's descriptor: all that the layers below this one know of it. The build lists the folders
 * here, and src/modules/MODEL/module.c defines `const Module MODEL_module`. */
#ifndef VFD_MODULES_MODULE_H
#define VFD_MODULES_MODULE_H

#include "macro/compiler.h"

enum { MOST_PRODUCTS = 4, MOST_HID_PAYLOAD = 63 };

/* A bus's settings count only if the model lists that interface. */
typedef struct {
  const Model *model;
  const Driver *driver;    /* which names the emulator */
  const BackEnd *back_end; /* optional: without it, a script compiles only to a stream */
  bool has_macros;
  struct {
    int sectors; /* 0 without flash for images */
    size_t sector_size;
  } flash;
  struct {
    const char *busy_pin; /* the sheet's name for the output that suits a computer's CTS */
  } serial;
  /* A report is a size and `payload` bytes. A size of `more` says that the command goes on. */
  struct {
    uint16_t vendor, products[MOST_PRODUCTS]; /* 0 ends the list */
    size_t payload;
    uint8_t more;
  } hid;
  struct {
    int address; /* of seven bits */
  } i2c;
  struct {
    uint8_t mode;
    uint32_t hertz;
    int port_read; /* the one command whose reply is clocked in; /IRQ says when to ask */
  } spi;
  struct {
    Micros settle;          /* from the busy line falling to the next write */
    Micros busy_rises;      /* from a write to the busy line rising */
    const char *stuck;      /* what to say when it never falls */
    const char *stuck_flag; /* and when it is read on D7 */
  } parallel;
  Micros reset_pulse; /* for which the reset pin is held low; 0 without one */
} Module;

int module_count(void);
/* In order of maker, and then of name. */
const Module *module_at(int index);
/* By name or part number, in any letter case; NULL if there is none. */
const Module *module_find(const char *name);

/* Written by the build, in no set order. NULL ends it. */
extern const Module *const built_modules[];

#endif
