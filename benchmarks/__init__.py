"""Speed, memory and accuracy, measured side by side. docs/evidence.md has the figures."""
