"""Options and files, turned into validated, frozen lessons."""
