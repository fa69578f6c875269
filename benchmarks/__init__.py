"""Speed, memory and accuracy, measured side by side. docs/performance.md has the figures."""
