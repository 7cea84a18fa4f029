"""python -m stability is the floodline command."""

from stability.cli.main import main

if __name__ == "__main__":
    main()
