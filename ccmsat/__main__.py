"""`python -m ccmsat` is the `ccmsat` command."""

from ccmsat.cli.main import run

if __name__ == "__main__":
    run()
