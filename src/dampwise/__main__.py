from dampwise.cli.main import app

app(prog_name="dampwise")
