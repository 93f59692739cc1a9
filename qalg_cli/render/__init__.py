"""Views of a transcript. They know kinds of events, never an algorithm."""
