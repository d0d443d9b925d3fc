"""What several commands share: their options, normcheck.toml, the output streams and the progress line."""
