"""Hardware services. A job costs money, so none is sent by accident, sent twice, or lost."""
