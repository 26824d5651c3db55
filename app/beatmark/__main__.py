from beatmark.cli import main

raise SystemExit(main())
