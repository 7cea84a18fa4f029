"""All the documents as one HTML file, with a finder for the cases."""
