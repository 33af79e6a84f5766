"""``python -m nx_ecm_backbone`` is the command ``ecm-backbone``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
