"""What every host needs: which entries go in which list, their labels, anchors and links, and citation text."""
