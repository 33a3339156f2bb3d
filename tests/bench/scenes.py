"""Seven kinds of screen content, as lists of one-bit Pillow images."""
import itertools
import random

from PIL import Image, ImageDraw, ImageFont

LENGTH = 240
VOCABULARY = ["fresh", "bread", "coffee", "open", "today", "platform", "train", "delayed", "gate",
              "welcome", "offer", "price", "soup", "queue", "next"]


class Screen:
    def __init__(self, width, height, seed):
        self.width, self.height, self.dice = width, height, random.Random(seed)

    def frame(self, texts=(), boxes=()):
        """texts: (x, y, string, size); boxes: filled rectangles."""
        picture = Image.new("1", (self.width, self.height))
        pen = ImageDraw.Draw(picture)
        for x, y, string, size in texts:
            pen.text((x, y), string, fill=1, font=ImageFont.truetype("DejaVuSansMono.ttf", size))
        for box in boxes:
            pen.rectangle(box, fill=1)
        return picture

    def words(self, count, between=" "):
        return between.join(self.dice.choices(VOCABULARY, k=count))

    def clock(self):
        """Large digits, a second a frame."""
        first, size = self.dice.randrange(80000), min(self.height - 2, self.width // 5)
        for second in range(first, first + LENGTH):
            minutes, seconds = divmod(second, 60)
            yield self.frame([(2, 0, "%02d:%02d:%02d" % (*divmod(minutes, 60), seconds), size)])

    def ticker(self):
        """A still heading over a line that moves a dot a frame."""
        rows = 8 if self.height == 16 else 16
        news, title = self.words(30, " - "), self.words(1).upper()
        for offset in range(LENGTH):
            picture = self.frame([(0, -1, title, rows - 1)])
            picture.paste(Screen(self.width, rows, 0).frame([(-offset, -1, news, rows - 1)]), (0, self.height - rows))
            yield picture

    def dashboard(self):
        """Two columns of readings, of which two drift each frame."""
        places = [(x, y) for y in range(0, self.height, 16) for x in (0, self.width // 2)]
        tenths = {place: self.dice.randrange(200, 800) for place in places}
        for _ in range(LENGTH):
            for place in self.dice.sample(places, 2):
                tenths[place] += self.dice.randint(-4, 4)
            yield self.frame([(*place, "%s %.1f" % (label, tenths[place] / 10), 13)
                              for label, place in zip("TPHVAWRS", places)])

    def bars(self):
        """A spectrum: bars 6 dots wide that each move up to 2."""
        tops = {x: self.dice.randrange(self.height) for x in range(0, self.width - 7, 8)}
        for _ in range(LENGTH):
            tops = {x: sorted((0, top + self.dice.randint(-2, 2), self.height - 1))[1] for x, top in tops.items()}
            yield self.frame(boxes=[(x, top, x + 5, self.height - 1) for x, top in tops.items()])

    def sprite(self):
        """A ball bouncing inside a border."""
        place = [self.dice.randrange(2, self.width - 12), self.dice.randrange(2, self.height - 10)]
        speed, room = [2, 1], (self.width - 9, self.height - 9)
        for _ in range(LENGTH):
            for axis in (0, 1):
                if not 1 <= place[axis] + speed[axis] <= room[axis]:
                    speed[axis] *= -1
                place[axis] += speed[axis]
            picture = self.frame()
            ImageDraw.Draw(picture).rectangle((0, 0, self.width - 1, self.height - 1), outline=1)
            ImageDraw.Draw(picture).ellipse((*place, place[0] + 7, place[1] + 7), fill=1)
            yield picture

    def pages(self):
        """Three screens of text in turn."""
        three = [self.frame([(0, y, self.words(8), 13) for y in range(0, self.height, 16)]) for _ in range(3)]
        return itertools.islice(itertools.cycle(three), LENGTH)

    def noise(self):
        """Random dots, where nothing can be saved."""
        for _ in range(LENGTH // 8):
            yield Image.frombytes("1", (self.width, self.height), self.dice.randbytes(-(-self.width // 8) * self.height))


NAMES = ["clock", "ticker", "dashboard", "bars", "sprite", "pages", "noise"]


def make(name, width, height, seed):
    return list(getattr(Screen(width, height, "%s %s" % (seed, name)), name)())
