import multiprocessing
import sys

from polelab_app.cli import main

if __name__ == "__main__":
    # In a stand-alone bundle, the sound engine's process starts here too.
    multiprocessing.freeze_support()
    sys.exit(main())
