"""One module a suite. Its `run(bench)` yields Markdown, a block at a time."""
