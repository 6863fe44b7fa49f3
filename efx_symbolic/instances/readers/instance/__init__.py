"""The last stage: the values of a layout, or of a document, become an instance with its allocation."""
