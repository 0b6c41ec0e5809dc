"""What a user looks at: summaries, JSON, charts, video and the page."""
