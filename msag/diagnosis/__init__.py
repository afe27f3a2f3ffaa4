"""Why each record fails, what it should say, and who must fix it."""
