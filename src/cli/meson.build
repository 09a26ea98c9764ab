cli_sources = files('arguments.cpp', 'console.cpp', 'report.cpp', 'run.cpp', 'watchdog.cpp')
main_source = files('main.cpp')
