"""``python -m crosst2`` is the ``crosst2`` command."""

from crosst2.cli.main import main

raise SystemExit(main())
