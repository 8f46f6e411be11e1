"""Excel workbooks: a sheet as the text of a table, and changed cells back into the workbook."""
