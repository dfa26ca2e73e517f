"""What tells the subfamilies of one family apart."""
