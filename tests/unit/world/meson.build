unit_tests = ['crowds', 'drawing', 'objects']
