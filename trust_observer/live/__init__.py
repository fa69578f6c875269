"""What a running observer does that needs no ROS: restarts, clock leaps, saving state, settings."""
