"""Rich text and reference lists as HTML, Markdown, plain text and JSON."""
