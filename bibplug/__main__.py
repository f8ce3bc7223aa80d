"""``python -m bibplug``."""

import sys

from bibplug.cli import main

sys.exit(main())
