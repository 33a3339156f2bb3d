#include "link/gpio.h"

#ifdef HAVE_GPIOD

#include <errno.h>
#include <gpiod.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <unistd.h>

#define CONSUMER "vfdlua"

/* Only version 1 has this macro. */
#ifdef GPIOD_LINE_BULK_MAX_LINES

struct Gpio {
  struct gpiod_chip *chip;
  unsigned lines[DATA_PINS], count;
  struct gpiod_line_bulk bulk;
};

static const int all_high[DATA_PINS] = {1, 1, 1, 1, 1, 1, 1, 1};

static unsigned count_lines(struct gpiod_chip *chip) {
  return gpiod_chip_num_lines(chip);
}

static bool request_lines(Gpio *gpio, GpioMode mode) {
  struct gpiod_line_request_config config = {CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, 0};
  if (mode == GPIO_INPUT) config.request_type = GPIOD_LINE_REQUEST_DIRECTION_INPUT;
  if (mode == GPIO_FALLS) config.request_type = GPIOD_LINE_REQUEST_EVENT_FALLING_EDGE;
  if (mode == GPIO_OPEN_DRAIN) config.flags = GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN;
  if (gpiod_chip_get_lines(gpio->chip, gpio->lines, gpio->count, &gpio->bulk) != 0) return false;
  return gpiod_line_request_bulk(&gpio->bulk, &config, all_high) == 0;
}

static void release_lines(Gpio *gpio) {
  (void)gpio; /* they go with the chip */
}

bool gpio_set(Gpio *gpio, unsigned levels) {
  int values[DATA_PINS];
  for (int i = 0; i < DATA_PINS; i++) values[i] = (int)(levels >> i & 1);
  return gpiod_line_set_value_bulk(&gpio->bulk, values) == 0;
}

int gpio_get(Gpio *gpio) {
  int values[DATA_PINS];
  if (gpiod_line_get_value_bulk(&gpio->bulk, values) != 0) return -1;
  int levels = 0;
  for (unsigned i = 0; i < gpio->count; i++) levels |= values[i] << i;
  return levels;
}

bool gpio_turn(Gpio *gpio, GpioMode mode) {
  if (mode == GPIO_INPUT) return gpiod_line_set_direction_input_bulk(&gpio->bulk) == 0;
  return gpiod_line_set_direction_output_bulk(&gpio->bulk, all_high) == 0;
}

int gpio_fd(Gpio *gpio) {
  return gpiod_line_event_get_fd(gpio->bulk.lines[0]);
}

/* libgpiod's own event holds a timespec, whose size may differ from ours on a 32-bit system. */
bool gpio_take_fall(Gpio *gpio) {
  struct gpioevent_data event;
  return read(gpio_fd(gpio), &event, sizeof event) == (ssize_t)sizeof event;
}

#else

struct Gpio {
  struct gpiod_chip *chip;
  unsigned lines[DATA_PINS], count;
  struct gpiod_line_request *request;
};

static unsigned count_lines(struct gpiod_chip *chip) {
  struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
  if (!info) return 0;
  size_t count = gpiod_chip_info_get_num_lines(info);
  gpiod_chip_info_free(info);
  return (unsigned)count;
}

static void choose_settings(struct gpiod_line_settings *settings, GpioMode mode) {
  bool input = mode == GPIO_INPUT || mode == GPIO_FALLS;
  gpiod_line_settings_set_direction(settings, input ? GPIOD_LINE_DIRECTION_INPUT
                                                    : GPIOD_LINE_DIRECTION_OUTPUT);
  if (!input) gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_ACTIVE);
  if (mode == GPIO_OPEN_DRAIN) gpiod_line_settings_set_drive(settings, GPIOD_LINE_DRIVE_OPEN_DRAIN);
  if (mode == GPIO_FALLS) gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_FALLING);
}

static struct gpiod_line_config *new_config(const Gpio *gpio, GpioMode mode) {
  struct gpiod_line_settings *settings = gpiod_line_settings_new();
  if (!settings) return NULL;
  choose_settings(settings, mode);
  struct gpiod_line_config *config = gpiod_line_config_new();
  if (config && gpiod_line_config_add_line_settings(config, gpio->lines, gpio->count, settings)) {
    gpiod_line_config_free(config);
    config = NULL;
  }
  gpiod_line_settings_free(settings);
  return config;
}

static bool request_lines(Gpio *gpio, GpioMode mode) {
  struct gpiod_request_config *owner = gpiod_request_config_new();
  struct gpiod_line_config *config = new_config(gpio, mode);
  if (owner && config) {
    gpiod_request_config_set_consumer(owner, CONSUMER);
    gpio->request = gpiod_chip_request_lines(gpio->chip, owner, config);
  }
  gpiod_line_config_free(config);
  gpiod_request_config_free(owner);
  return gpio->request;
}

static void release_lines(Gpio *gpio) {
  if (gpio->request) gpiod_line_request_release(gpio->request);
}

bool gpio_set(Gpio *gpio, unsigned levels) {
  enum gpiod_line_value values[DATA_PINS];
  for (int i = 0; i < DATA_PINS; i++)
    values[i] = levels >> i & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
  return gpiod_line_request_set_values(gpio->request, values) == 0;
}

int gpio_get(Gpio *gpio) {
  enum gpiod_line_value values[DATA_PINS];
  if (gpiod_line_request_get_values(gpio->request, values) != 0) return -1;
  int levels = 0;
  for (unsigned i = 0; i < gpio->count; i++) levels |= (values[i] == GPIOD_LINE_VALUE_ACTIVE) << i;
  return levels;
}

bool gpio_turn(Gpio *gpio, GpioMode mode) {
  struct gpiod_line_config *config = new_config(gpio, mode);
  bool ok = config && gpiod_line_request_reconfigure_lines(gpio->request, config) == 0;
  gpiod_line_config_free(config);
  return ok;
}

int gpio_fd(Gpio *gpio) {
  return gpiod_line_request_get_fd(gpio->request);
}

bool gpio_take_fall(Gpio *gpio) {
  struct gpiod_edge_event_buffer *events = gpiod_edge_event_buffer_new(1);
  bool ok = events && gpiod_line_request_read_edge_events(gpio->request, events, 1) > 0;
  gpiod_edge_event_buffer_free(events);
  return ok;
}

#endif

static bool open_chip(Gpio *gpio, const char *path, Error *err) {
  gpio->chip = gpiod_chip_open(path);
  if (gpio->chip) return true;
  if (errno == ENOTTY || errno == ENODEV)
    return FAIL(err, ERR_IO, "cannot open %s: it is not a GPIO chip", path);
  error_from_errno(err, "open", path);
  if (err->code != ERR_PERMISSION) return false;
  return FAIL(err, err->code, "%s (add yourself to the gpio group, then log in again)",
              err->message);
}

static bool choose_lines(Gpio *gpio, const Wiring *wiring, Pin pin, Error *err) {
  unsigned available = count_lines(gpio->chip);
  gpio->count = pin == PIN_DATA ? DATA_PINS : 1;
  for (unsigned i = 0; i < gpio->count; i++) {
    gpio->lines[i] = (unsigned)wiring->lines[pin + i];
    if (gpio->lines[i] >= available)
      return FAIL(err, ERR_ARGUMENT, "a line of %s must be 0 to %u, got %u", wiring->chip,
                  available - 1, gpio->lines[i]);
  }
  return true;
}

Gpio *gpio_claim(const Wiring *wiring, Pin pin, GpioMode mode, Error *err) {
  Gpio *gpio = allocate(sizeof *gpio, err);
  if (!gpio) return NULL;
  *gpio = (Gpio){0};
  if (open_chip(gpio, wiring->chip, err) && choose_lines(gpio, wiring, pin, err)) {
    if (request_lines(gpio, mode)) return gpio;
    error_from_errno(err, "claim the lines of", wiring->chip);
  }
  gpio_release(gpio);
  return NULL;
}

void gpio_release(Gpio *gpio) {
  if (!gpio) return;
  release_lines(gpio);
  if (gpio->chip) gpiod_chip_close(gpio->chip);
  free(gpio);
}

#else

/* Nothing can be claimed, so the others are never given any lines. */
Gpio *gpio_claim(const Wiring *wiring, Pin pin, GpioMode mode, Error *err) {
  (void)wiring, (void)pin, (void)mode;
  (void)FAIL_WITHOUT(err, "GPIO", "libgpiod-dev");
  return NULL;
}

void gpio_release(Gpio *gpio) {
  (void)gpio;
}

bool gpio_set(Gpio *gpio, unsigned levels) {
  (void)gpio, (void)levels;
  return false;
}

int gpio_get(Gpio *gpio) {
  (void)gpio;
  return -1;
}

bool gpio_turn(Gpio *gpio, GpioMode mode) {
  (void)gpio, (void)mode;
  return false;
}

int gpio_fd(Gpio *gpio) {
  (void)gpio;
  return -1;
}

bool gpio_take_fall(Gpio *gpio) {
  (void)gpio;
  return false;
}

#endif
