"""``python -m cellsim``, for when the command is not on the PATH."""

from cellsim.cli.app import main

if __name__ == "__main__":
    main()
