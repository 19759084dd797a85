"""Which facts to try. Each is true at any indices, so a poor choice can only lose a proof."""
