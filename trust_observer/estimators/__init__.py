"""One folder for each estimator, with its parameters, state and section of the model file."""
