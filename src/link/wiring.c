#include "link/wiring.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_DIGITS = 4, WIRED = ON_SERIAL | ON_SPI | ON_PARALLEL };

typedef struct {
  const char *key;
  unsigned interfaces;
  Pin first;
  int count; /* 0 for the chip's path */
} Setting;

static const Setting settings[] = {
    {"gpio=", ON_SERIAL | ON_SPI, PINS, 0}, {"data=", ON_PARALLEL, PIN_DATA, DATA_PINS},
    {"wr=", ON_PARALLEL, PIN_WRITE, 1},     {"busy=", ON_PARALLEL, PIN_BUSY, 1},
    {"rd=", ON_PARALLEL, PIN_READ, 1},      {"reset=", WIRED, PIN_RESET, 1},
    {"irq=", ON_SPI, PIN_IRQ, 1},
};

static const Setting *setting_at(const char *text) {
  for (int i = 0; i < COUNT(settings); i++)
    if (strncmp(text, settings[i].key, strlen(settings[i].key)) == 0) return &settings[i];
  return NULL;
}

static size_t path_length(const char *text, unsigned interface) {
  if (!(interface & WIRED) || access(text, F_OK) == 0) return strlen(text);
  const char *comma = strchr(text, ',');
  while (comma && !setting_at(comma + 1)) comma = strchr(comma + 1, ',');
  return comma ? (size_t)(comma - text) : strlen(text);
}

static const char *usage(unsigned interface) {
  if (interface == ON_PARALLEL)
    return "a parallel device needs eight data lines (D0 first), wr, and busy or rd, and may have "
           "reset, as in parallel:/dev/gpiochip0,data=5:6:13:19:26:12:16:20,wr=21,busy=4";
  if (interface == ON_SPI)
    return "an SPI device may have gpio with reset, irq or both, as in "
           "spi:/dev/spidev0.0,gpio=/dev/gpiochip0,reset=17,irq=27";
  return "a serial device may have gpio with reset, as in "
         "/dev/ttyUSB0,gpio=/dev/gpiochip0,reset=17";
}

/* Reads "N:N...", up to a comma or the end. */
static bool read_lines(const char *text, int *lines, int count) {
  for (int i = 0; i < count; i++) {
    size_t digits = strspn(text, "0123456789");
    char next = text[digits];
    bool ends_well = i + 1 < count ? next == ':' : next == ',' || !next;
    if (!digits || digits > MOST_DIGITS || !ends_well || lines[i] != UNWIRED) return false;
    lines[i] = (int)strtol(text, NULL, 10);
    text += digits + 1;
  }
  return true;
}

static bool read_setting(Wiring *wiring, const char *text, unsigned interface) {
  const Setting *setting = setting_at(text);
  if (!setting || !(setting->interfaces & interface)) return false;
  const char *value = text + strlen(setting->key);
  if (setting->count) return read_lines(value, &wiring->lines[setting->first], setting->count);
  if (wiring->chip[0]) return false;
  snprintf(wiring->chip, sizeof wiring->chip, "%.*s", (int)strcspn(value, ","), value);
  return wiring->chip[0];
}

static bool is_whole(const Wiring *wiring, unsigned interface) {
  if (interface == ON_PARALLEL)
    return wiring_has(wiring, PIN_DATA) && wiring_has(wiring, PIN_WRITE) &&
           (wiring_has(wiring, PIN_BUSY) || wiring_has(wiring, PIN_READ));
  bool has_chip = wiring->chip[0];
  return has_chip == (wiring_has(wiring, PIN_RESET) || wiring_has(wiring, PIN_IRQ));
}

static bool check_distinct(const Wiring *wiring, Error *err) {
  for (int i = 0; i < PINS; i++)
    for (int j = 0; j < i; j++)
      if (wiring->lines[i] != UNWIRED && wiring->lines[i] == wiring->lines[j])
        return FAIL(err, ERR_ARGUMENT, "GPIO line %d is named twice", wiring->lines[i]);
  return true;
}

bool wiring_parse(Wiring *wiring, const char *text, unsigned interface, Error *err) {
  size_t length = path_length(text, interface);
  if (length >= sizeof wiring->path)
    return FAIL(err, ERR_ARGUMENT, "a device's path must be under %d bytes", PATH_MAX);
  *wiring = (Wiring){0};
  memcpy(wiring->path, text, length);
  if (interface == ON_PARALLEL) memcpy(wiring->chip, text, length);
  for (int i = 0; i < PINS; i++) wiring->lines[i] = UNWIRED;
  for (const char *comma = strchr(text + length, ','); comma; comma = strchr(comma + 1, ','))
    if (!read_setting(wiring, comma + 1, interface))
      return FAIL(err, ERR_ARGUMENT, "cannot use \"%.*s\": %s", (int)strcspn(comma + 1, ","),
                  comma + 1, usage(interface));
  if (!is_whole(wiring, interface)) return FAIL(err, ERR_ARGUMENT, "%s", usage(interface));
  return check_distinct(wiring, err);
}
