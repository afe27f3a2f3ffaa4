"""The state behind the window, and the jobs that it shares with the commands."""
