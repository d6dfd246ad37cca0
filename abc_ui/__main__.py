from abc_ui.cli.main import main

raise SystemExit(main())
