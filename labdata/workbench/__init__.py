"""The page that `labdata open` serves. Every action on it is an edit to a description."""
