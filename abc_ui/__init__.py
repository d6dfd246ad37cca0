"""Everything that people see: the app, the player, the exports and the command line."""
