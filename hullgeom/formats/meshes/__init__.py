"""Files of triangles, polygons or panels."""
