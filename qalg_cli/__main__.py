from qalg_cli.cli.main import main

main()
