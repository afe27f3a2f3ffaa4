import sys

from app.startup import start

sys.exit(start())
