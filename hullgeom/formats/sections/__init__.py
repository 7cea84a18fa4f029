"""Files of transverse sections or offsets, which are lofted into a solid."""
