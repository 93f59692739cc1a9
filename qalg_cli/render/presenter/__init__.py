"""`--step`: a lesson one step to a screen. Only `app` imports Textual."""
