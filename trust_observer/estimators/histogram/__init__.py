"""The default estimator: a histogram filter over the paper's switched dynamics."""
