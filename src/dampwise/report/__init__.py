"""What commands leave on disk: results, tables, figures, pages and workbooks."""
