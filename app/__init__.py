"""The command line, the window and the project file. Nothing here decides whether records match."""
