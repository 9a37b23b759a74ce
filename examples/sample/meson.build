sample = executable('ultimadata-sample', 'main.c', dependencies: ultimadata_dep)
