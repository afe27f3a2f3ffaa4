"""The dialogs in which the coordinator writes, previews and accepts a change."""
