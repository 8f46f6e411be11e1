"""The search for the witness of each reduction."""
