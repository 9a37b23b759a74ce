unit_tests = ['building', 'reading']
