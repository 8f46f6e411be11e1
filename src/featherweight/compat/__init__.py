"""What only keeps earlier releases working."""
