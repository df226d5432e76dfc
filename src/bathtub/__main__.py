import sys

from bathtub.cli import main

sys.exit(main())
