"""Post-processing and classical baselines. Each returns its working."""
