"""What is shown: tables, sentences and plots."""
