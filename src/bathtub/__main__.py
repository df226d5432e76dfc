from bathtub.cli import program

program()
