"""The manual. It is a package so that it is installed with the program, for Help."""
