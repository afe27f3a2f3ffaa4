"""Changes that run through the roads, the points, the MSAG and the ALI as one."""
