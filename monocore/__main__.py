import sys

from monocore.cli import main

sys.exit(main())
