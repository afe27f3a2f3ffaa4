"""The coordinator's own changes. Each is made into an `Item`, like a fix."""
