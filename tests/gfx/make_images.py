"""Writes one picture in many formats with Pillow, which shares no code with our readers.

The picture is 12 by 8: lit in its top left 4 by 2, and at its bottom right pixel.
"""
import struct
import sys

from PIL import Image, ImageChops, ImageDraw, ImageFilter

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
grey.save(folder + "same.webp", lossless=True)
white.save(folder + "same-alpha.webp", lossless=True)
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
    grey.transpose(turn).save(f"{folder}same-exif{orientation}.webp", lossless=True, exif=exif)

runs = b"\x0b\x00\x01\x01\x00\x00" + b"\x00\x02\x00\x05" + b"\x00\x04\x01\x01\x01\x01\x00\x00" + b"\x04\x01\x00\x01"
with open(folder + "same-runs.bmp", "wb") as file:
    file.write(b"BM" + struct.pack("<IIIIiiHHI20x", 0, 0, 62, 40, 12, 8, 1, 8, 1) + b"\0\0\0\0\xff\xff\xff\0" + runs)

frames = [Image.new("L", (12, 8)) for _ in range(3)]
for index, frame in enumerate(frames):
    frame.paste(255, (4 * index, 0, 4 * index + 2, 2))
for extension in ("gif", "png", "webp"):
    frames[0].save(f"{folder}moving.{extension}", save_all=True, append_images=frames[1:], duration=[100, 250, 0], lossless=True)
layers = [ImageChops.multiply(frame.convert("RGBA"), Image.merge("RGBA", [frame] * 4)) for frame in frames]
white.save(folder + "layers.png", save_all=True, default_image=True, append_images=layers, blend=1, disposal=0)
dark = [ImageChops.invert(frame).point(lambda level: level // 2 + 100) for frame in frames]
dark[0].save(folder + "moving-dark.gif", save_all=True, append_images=dark[1:])
Image.new("L", (64, 64), 64).save(folder + "quarter.png")


def logo(ground, left, right=None, mode="RGB"):
    """Two bars with wide margins. Trimmed to 32 by 8, they are columns 0 to 7 and 16 to 31."""
    picture = Image.new(mode, (640, 320), ground)
    picture.paste(left, (160, 128, 224, 192))
    picture.paste(right or left, (288, 128, 416, 192))
    return picture


CLEAR = (0, 0, 0, 0)
logo(CLEAR, "black", mode="RGBA").save(folder + "logo-black-on-clear.png")
logo(CLEAR, "black", "white", "RGBA").save(folder + "logo-both-on-clear.png")
logo(CLEAR, (0, 0, 0, 80), mode="RGBA").save(folder + "logo-faint.webp", lossless=True)
logo("white", "orange").save(folder + "logo-orange.jpg")
logo("white", "black").save(folder + "logo-black.bmp")
logo("white", "yellow", "navy").save(folder + "logo-two-colours.gif")
logo("white", "navy").convert("CMYK").save(folder + "logo-inks.jpg")
logo("#008200", "red").save(folder + "logo-equally-bright.png")
logo("#f5efe0", "#e0d0b0").save(folder + "logo-pale.png")
logo("white", "navy").crop((192, 128, 320, 192)).save(folder + "cropped.png")
specked = logo("white", "black")
specked.putpixel((20, 20), (0, 0, 0))
specked.save(folder + "logo-speck.png")
ramp = Image.linear_gradient("L").resize((640, 320))
ImageChops.lighter(ramp.point(lambda level: level // 2), logo(0, 255, mode="L")).save(folder + "logo-on-ramp.png")
logo("white", "black").convert("1").save(folder + "one-bit.png")
if sys.argv[2:] == ["huge"]:
    huge = logo("white", "navy").resize((10240, 5120), Image.NEAREST)
    huge.save(folder + "huge.jpg")
    huge.save(folder + "huge-progressive.jpg", progressive=True)

badge = Image.new("RGBA", (400, 160), CLEAR)
badge.paste("red", (40, 40, 360, 120))
badge.paste("white", (80, 60, 320, 100))
badge.save(folder + "badge.png")
ring = Image.new("1", (1280, 1280))
ImageDraw.Draw(ring).ellipse((50, 50, 1230, 1230), outline=1, width=2)
ring.save(folder + "ring-one-bit.png")
ImageChops.invert(ring.convert("L")).save(folder + "ring-dark.png")
ImageChops.invert(Image.radial_gradient("L")).filter(ImageFilter.BLUR).save(folder + "shaded.png")
ramp.convert("1").save(folder + "halftone.png")
for extension in ("tiff", "pdf", "ico", "eps", "ppm", "tga", "pcx"):
    logo("white", "black").resize((32, 16)).save(f"{folder}other.{extension}")
