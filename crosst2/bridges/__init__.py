"""How an implementation is run: one worker process per runtime."""
