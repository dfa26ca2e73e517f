import sys

from imlcs.cli import main

sys.exit(main())
