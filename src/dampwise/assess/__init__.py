"""From responses to capacity and demand."""
