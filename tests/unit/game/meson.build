unit_tests = ['installs']
