"""The paper's switched model, its performance signal, and a filter over its clusters."""
