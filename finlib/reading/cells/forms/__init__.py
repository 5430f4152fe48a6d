"""Finding the statutory forms among a document's pages, and keeping nothing but their cells."""
