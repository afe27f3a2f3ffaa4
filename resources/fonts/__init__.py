"""Liberation Sans, unchanged, for PDF files. Their built-in fonts stop at Western European letters."""
