"""`python -m trust_observer` is the `trust-observer` command."""

from trust_observer.cli.start import main

raise SystemExit(main())
