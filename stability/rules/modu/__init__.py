"""Offshore units: ClassNK Part P, which follows the MODU Code."""
