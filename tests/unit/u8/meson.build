unit_tests = ['animation', 'cache', 'drawing', 'installs', 'maps', 'ordering', 'tables', 'types']
