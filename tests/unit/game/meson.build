unit_tests = ['installs', 'patches']
