"""One pydantic model per algorithm. Its keys are also the command's options."""
