"""Problems in JSON or in a program's data, and the saved replies of matrix services."""
