"""`python -m fanfold`, which puts the working folder ahead of fanfold's own packages."""

import sys

from fanfold.installation import NameClashError, explaining_name_clashes

_WRONG_USAGE = 2

if __name__ == "__main__":
    try:
        with explaining_name_clashes():
            from fanfold.cli import main
    except NameClashError as error:
        print(f"fanfold: error: {error}", file=sys.stderr)
        sys.exit(_WRONG_USAGE)
    main()
