/* SPI, through spidev. */
#include "link/link.h"

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool spi_open(Link *link, const char *path, Error *err) {
  if (!link_open_node(link, path, O_RDWR, "add yourself to the spi group, then log in again", err))
    return false;
  uint8_t mode = link->setup.module->spi.mode;
  uint32_t hertz = link->setup.module->spi.hertz;
  link->most_bytes = 1;
  link->cost.byte_time = (int)(8 * SECOND / hertz);
  if (ioctl(link->fd, SPI_IOC_WR_MODE, &mode) != 0 ||
      ioctl(link->fd, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){8}) != 0 ||
      ioctl(link->fd, SPI_IOC_WR_MAX_SPEED_HZ, &hertz) != 0)
    return FAIL(err, ERR_ARGUMENT, "%s is not an SPI device that can run in mode %d at %u kHz",
                path, mode, hertz / 1000);
  return true;
}

static bool spi_write(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)patience;
  return write(link->fd, bytes, size) == (ssize_t)size || link_lost(link, err);
}

/* The module also receives while it sends, so it is given 00h, which is no command. */
static bool spi_fetch(Link *link, uint8_t *byte, Error *err) {
  uint8_t exchanged = 0;
  struct spi_ioc_transfer transfer = {
      .tx_buf = (uintptr_t)&exchanged, .rx_buf = (uintptr_t)&exchanged, .len = 1};
  if (ioctl(link->fd, SPI_IOC_MESSAGE(1), &transfer) < 0) return link_lost(link, err);
  *byte = exchanged;
  return true;
}

const LinkType spi_link = {"spi", ON_SPI, sizeof(Link), spi_open, spi_write, .fetch = spi_fetch};
