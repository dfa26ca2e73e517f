"""Tables, exports for viewers, plots and the report."""
