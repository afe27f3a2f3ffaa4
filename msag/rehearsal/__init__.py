"""The cutover to NG911, rehearsed: each ALI record converted, validated, placed and routed."""
