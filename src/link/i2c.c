/* I2C, through i2c-dev. The module only listens. */
#include "link/link.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { KERNEL_LIMIT = 8192, BYTE_TIME_AT_100_KHZ = 90 };

typedef struct {
  Link link;
  bool smbus_only;
} I2c;

static bool i2c_open(Link *link, const char *path, Error *err) {
  unsigned long functions = 0;
  if (!link_open_node(link, path, O_RDWR, "add yourself to the i2c group, then log in again", err))
    return false;
  if (ioctl(link->fd, I2C_FUNCS, &functions) != 0)
    return FAIL(err, ERR_ARGUMENT, "%s is not an I2C bus", path);
  if (!(functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)))
    return FAIL(err, ERR_UNSUPPORTED, "the adapter of %s cannot write plain I2C blocks", path);
  int address = link->setup.module->i2c.address;
  char verb[32];
  snprintf(verb, sizeof verb, "use address %02Xh on", address);
  if (ioctl(link->fd, I2C_SLAVE, (unsigned long)address) != 0) return FAIL_ERRNO(err, verb, path);
  ((I2c *)link)->smbus_only = !(functions & I2C_FUNC_I2C);
  link->most_bytes = ((I2c *)link)->smbus_only ? 1 + I2C_SMBUS_BLOCK_MAX : KERNEL_LIMIT;
  link->cost.byte_time = BYTE_TIME_AT_100_KHZ;
  return true;
}

/* On the wire, an SMBus "I2C block write" is a plain write whose first byte is called a command. */
static bool write_smbus(int fd, const uint8_t *bytes, size_t size) {
  union i2c_smbus_data data = {.block = {(uint8_t)(size - 1)}};
  memcpy(data.block + 1, bytes + 1, size - 1);
  struct i2c_smbus_ioctl_data request = {
      I2C_SMBUS_WRITE, bytes[0], size > 1 ? I2C_SMBUS_I2C_BLOCK_DATA : I2C_SMBUS_BYTE, &data};
  return ioctl(fd, I2C_SMBUS, &request) == 0;
}

static bool write_message(const Link *link, const uint8_t *bytes, size_t size) {
  if (((const I2c *)link)->smbus_only) return write_smbus(link->fd, bytes, size);
  return write(link->fd, bytes, size) == (ssize_t)size;
}

/* An adapter's limit cannot be asked for. A longer message is refused before any of it is sent:
 * by the kernel with EOPNOTSUPP, or by some drivers with EINVAL. */
static bool i2c_write(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)patience;
  for (size_t done = 0; done < size;) {
    size_t part = MIN(size - done, link->most_bytes);
    if (write_message(link, bytes + done, part))
      done += part;
    else if (part > 1 && (errno == EOPNOTSUPP || errno == EINVAL))
      link->most_bytes = part / 2;
    else
      return link_lost(link, err);
  }
  return true;
}

const LinkType i2c_link = {"i2c", ON_I2C, sizeof(I2c), i2c_open, .write = i2c_write};
