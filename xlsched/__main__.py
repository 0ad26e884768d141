from xlsched.cli import main

main()
