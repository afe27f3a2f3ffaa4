"""What became of each failure between an earlier run and this one."""
