lib_sources += files('cpu.c')
