from fcfc.cli import main

main()
