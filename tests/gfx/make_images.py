"""Writes one picture in many formats with Pillow, which shares no code with our readers.

The picture is 12 by 8: lit in its top left 4 by 2, and at its bottom right pixel.
"""
import struct
import sys

from PIL import Image

folder = sys.argv[1] + "/"
bits = Image.new("1", (12, 8))
bits.paste(1, (0, 0, 4, 2))
bits.putpixel((11, 7), 1)
grey = bits.convert("L")

for mode in ("1", "L", "P", "RGB"):
    for extension in ("png", "bmp"):
        grey.convert(mode).save(f"{folder}same-{mode}.{extension}")
grey.convert("RGBA").save(folder + "same-RGBA.bmp")
grey.convert("I").point(lambda level: level * 160).convert("I;16").save(folder + "same-16.png")
white = Image.new("RGBA", bits.size, "white")
white.putalpha(grey)
white.save(folder + "same-alpha.png")
palette = grey.point(lambda level: level // 255).convert("P")
palette.putpalette([255] * 6)
palette.save(folder + "same-clear.png", transparency=0)
grey.save(folder + "same.gif")
grey.resize((24, 16), Image.NEAREST).save(folder + "double-interlaced.gif", interlace=True)
bits.save(folder + "same.pbm")
bits.save(folder + "same.xbm")
for mode in ("L", "RGB", "CMYK"):
    grey.convert(mode).save(f"{folder}same-{mode}.jpg", quality=100, progressive=mode == "RGB")

TURNS = {2: Image.FLIP_LEFT_RIGHT, 3: Image.ROTATE_180, 4: Image.FLIP_TOP_BOTTOM, 5: Image.TRANSPOSE,
         6: Image.ROTATE_90, 7: Image.TRANSVERSE, 8: Image.ROTATE_270}
for orientation, turn in TURNS.items():
    exif = Image.Exif()
    exif[0x112] = orientation
    grey.transpose(turn).save(f"{folder}same-exif{orientation}.jpg", quality=100, exif=exif)
    grey.transpose(turn).save(f"{folder}same-exif{orientation}.png", exif=exif)

runs = b"\x0b\x00\x01\x01\x00\x00" + b"\x00\x02\x00\x05" + b"\x00\x04\x01\x01\x01\x01\x00\x00" + b"\x04\x01\x00\x01"
with open(folder + "same-runs.bmp", "wb") as file:
    file.write(b"BM" + struct.pack("<IIIIiiHHI20x", 0, 0, 62, 40, 12, 8, 1, 8, 1) + b"\0\0\0\0\xff\xff\xff\0" + runs)

frames = [Image.new("L", (12, 8)) for _ in range(3)]
for index, frame in enumerate(frames):
    frame.paste(255, (4 * index, 0, 4 * index + 2, 2))
frames[0].save(folder + "moving.gif", save_all=True, append_images=frames[1:], duration=[100, 250, 0], loop=0)
Image.new("L", (64, 64), 64).save(folder + "quarter.png")
