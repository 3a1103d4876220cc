"""What a study leaves on disk: summary, tables, figures and the HTML report."""
