"""CSV and XLSX files become rows of cells. Offset tables and the ship file's tables are both read here."""
