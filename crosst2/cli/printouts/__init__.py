"""What the commands `test`, `power` and `independence` print and plot."""
