"""The example workbooks, as rows of cells by sheet."""
